namespace FastKernelCore;

/// <summary>A vector for each level of a text column, then one for any new level, then one for a gap.</summary>
internal sealed record LevelVectors(int Input, Matrix Values) : ColumnVectors(Input, Values)
{
    public override int Count => Values.Rows - 2;

    public override double ValueAt(int place) => place;

    public override void AddTo(Span<double> point, double value)
    {
        int row = value >= 0 && value < Count && double.IsInteger(value) ? (int)value : Count;
        Vectors.AddScaled(point, 1, double.IsNaN(value) ? Gap : Values.Row(row));
    }
}
