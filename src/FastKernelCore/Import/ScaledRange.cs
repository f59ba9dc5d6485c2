namespace FastKernelCore;

/// <summary>svm-scale maps the raw values from Min to Max onto those from Lower to Upper.</summary>
internal readonly record struct ScaledRange(double Min, double Max, double Lower, double Upper)
{
    public double Factor => (Upper - Lower) / (Max - Min);

    /// <summary>The raw value that becomes 0.</summary>
    public double Origin => Min - Lower / Factor;
}
