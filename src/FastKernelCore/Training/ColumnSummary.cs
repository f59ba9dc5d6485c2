namespace FastKernelCore;

/// <summary>Where each column's training values lie, from a sample of the rows.</summary>
internal static class ColumnSummary
{
    private const int MaxRows = 4096;

    /// <summary>A compact row of each column's median or commonest level, and of 0 in a sparse block.</summary>
    public static double[] TypicalRow(Table inputs) => [.. SampleOf(inputs).SelectMany(column => column switch
    {
        CategoryColumn categories => [Commonest(categories)],
        NumberColumn numbers => [KnotGrid.Quantile(Sorted(numbers), 0.5)],
        _ => new double[column.Width],
    })];

    /// <summary>Two wide rows: the lower and the upper quartile of each column of numbers, and 0 elsewhere.</summary>
    public static Matrix? Quartiles(Table inputs, InputLayout layout)
    {
        if (!inputs.Columns.Any(column => column is NumberColumn))
            return null;
        var quartiles = new Matrix(2, layout.Features);
        int input = 0;
        foreach (TableColumn column in SampleOf(inputs))
        {
            if (column is NumberColumn numbers)
            {
                double[] sorted = Sorted(numbers);
                quartiles[0, layout.FirstFeatureOf(input)] = KnotGrid.Quantile(sorted, 0.25);
                quartiles[1, layout.FirstFeatureOf(input)] = KnotGrid.Quantile(sorted, 0.75);
            }
            input += column.Width;
        }
        return quartiles;
    }

    private static IReadOnlyList<TableColumn> SampleOf(Table inputs) =>
        inputs.Gather(Folds.Sample(inputs.Count, null, MaxRows, seed: 0)).Columns;

    private static double[] Sorted(NumberColumn column) =>
        new Term(0, TermKind.Curve, column.Values).Sorted is [_, ..] sorted ? sorted : [0];

    private static int Commonest(CategoryColumn column) => column.Codes.Where(code => code != CategoryColumn.Gap)
        .DefaultIfEmpty().CountBy(code => code).MaxBy(entry => entry.Value).Key;
}
