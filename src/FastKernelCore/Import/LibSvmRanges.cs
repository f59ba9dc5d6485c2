namespace FastKernelCore;

/// <summary>
/// A file that <c>svm-scale -s</c> wrote. A feature that it does not list was constant, and is scaled to 0.
/// </summary>
internal sealed record LibSvmRanges(Dictionary<int, ScaledRange> Features, ScaledRange? Target)
{
    public static LibSvmRanges Read(LibSvmText text)
    {
        ScaledRange? target = null;
        string[]? words = text.Next();
        if (words is ["y"])
        {
            (double Lower, double Upper) limits = Pair();
            (double min, double max) = Pair();
            target = Checked(new(min, max, limits.Lower, limits.Upper));
            words = text.Next();
        }
        if (words is not ["x"])
            throw text.Error("this is not a range file of svm-scale, which has a line x.");
        (double lower, double upper) = Pair();
        Dictionary<int, ScaledRange> features = [];
        for (words = text.Next(); words is not null; words = text.Next())
        {
            if (words.Length != 3 || !text.LineIsWhole)
                throw text.Error("a range needs an index, the least value, the largest, and a line end.");
            var range = new ScaledRange(text.Number(words[1]), text.Number(words[2]), lower, upper);
            if (range.Min == range.Max)
                continue;
            int index = text.Whole(words[0], 0, LibSvmText.MaxIndex);
            if (!features.TryAdd(index, Checked(range)))
                throw text.Error($"index {words[0]} stands twice.");
        }
        return new(features, target);

        (double, double) Pair() => text.Next() is [string low, string high] && text.Number(low) < text.Number(high)
            ? (text.Number(low), text.Number(high))
            : throw text.Error("two numbers must stand here, the lower one first.");

        ScaledRange Checked(ScaledRange range) =>
            range.Factor is > 0 and < double.PositiveInfinity && double.IsFinite(range.Origin)
                ? range
                : throw text.Error("the range must rise, by a finite amount.");
    }

    public Scaler ToScaler(int features, int indexBase)
    {
        double[] means = new double[features], factors = new double[features];
        foreach ((int index, ScaledRange range) in Features)
        {
            means[index - indexBase] = range.Origin;
            factors[index - indexBase] = range.Factor;
        }
        return new Scaler(means, factors);
    }

    /// <summary>As <see cref="Safeguards.Ranges"/>.</summary>
    public Matrix ToRanges(int features, int indexBase)
    {
        var ranges = new Matrix(2, features);
        foreach ((int index, ScaledRange range) in Features)
        {
            ranges[0, index - indexBase] = range.Min;
            ranges[1, index - indexBase] = range.Max;
        }
        return ranges;
    }
}
