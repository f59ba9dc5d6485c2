namespace FastKernelCore;

/// <summary>The encoders of all columns of a table.</summary>
internal sealed class TableEncoder
{
    private readonly ColumnEncoder[] _encoders;

    public TableEncoder(Table table, EncodingContext context)
    {
        List<Func<ColumnEncoder>> makers = [];
        List<SparseColumn> numbers = [];
        bool hasColumnsWithoutCurve = false;
        int input = 0;
        foreach (TableColumn column in table.Columns)
        {
            int source = makers.Count, place = input;
            input += column.Width;
            switch (column)
            {
                case CategoryColumn category:
                    makers.Add(() => new CategoryEncoder(source, place, category, category.Levels.Count, context));
                    break;
                case NumberColumn number when context.Constraints.TryGetValue(place, out Monotone direction):
                    makers.Add(() => new MonotoneEncoder(source, place, number.Values, direction));
                    break;
                case NumberColumn { IsTime: true } time:
                    makers.Add(() => new TimeEncoder(source, place, time.Values));
                    break;
                case NumberColumn number:
                    makers.Add(() => new NumberEncoder(source, place, number.Values, context));
                    numbers.Add(new SparseColumn(place, null, number.Values));
                    break;
                case SparseBlock block:
                    ILookup<bool, SparseColumn> isConstrained =
                        SparseColumn.Of(block, place).ToLookup(own => context.Constraints.ContainsKey(own.Input));
                    SparseColumn[] all = [.. isConstrained[false]];
                    SparseColumn[] common = Commonest(all, table.Count, context.Settings);
                    foreach ((int i, SparseColumn own) in common.Concat(isConstrained[true]).Index())
                        makers.Add(() => EncoderOf(own, source + i, table.Count, context));
                    numbers.AddRange(all);
                    hasColumnsWithoutCurve |= common.Length < all.Length;
                    break;
            }
        }

        var encoders = new ColumnEncoder[makers.Count];
        context.Workers.For(encoders.Length, i => encoders[i] = makers[i]());
        bool isWide = hasColumnsWithoutCurve || numbers.Count * context.Settings.WideRowsPerColumn > table.Count;
        _encoders = isWide ? [.. encoders, new LinearEncoder(encoders.Length, [.. numbers], context)] : encoders;
        Terms = [.. _encoders.SelectMany(encoder => encoder.Terms).Where(term => term.IsRequired || term.Varies)];
    }

    /// <summary>Those that are not constant.</summary>
    public Term[] Terms { get; }

    /// <summary>The number of the terms' sources.</summary>
    public int Sources => _encoders.Length;

    /// <summary>Whether a column would give any term.</summary>
    public static bool Varies(TableColumn column) => column switch
    {
        CategoryColumn category => category.Codes.AsSpan().ContainsAnyExcept(category.Codes[0]),
        NumberColumn number => new Term(0, TermKind.Curve, number.Values).Varies,
        _ => SparseColumn.Of((SparseBlock)column, 0)
            .Any(own => new Term(0, TermKind.Curve, own.ToDense(column.Count)).Varies),
    };

    /// <summary>What a model stores: one table for each column that is in use, and for each cycle of a time.</summary>
    public ColumnVectors[] Fold(LearnedVectors learned) =>
    [
        .. _encoders.SelectMany(encoder => encoder.Fold(learned))
            .GroupBy(vectors => (vectors.Input, (vectors as CurveVectors)?.Cycle), (_, parts) => parts.Aggregate(Sum))
            .OrderBy(vectors => vectors.Input),
    ];

    private static ColumnEncoder EncoderOf(SparseColumn column, int source, int rows, EncodingContext context) =>
        context.Constraints.TryGetValue(column.Input, out Monotone direction)
            ? new MonotoneEncoder(source, column.Input, column.ToDense(rows), direction)
            : new NumberEncoder(source, column.Input, column.ToDense(rows), context);

    private static SparseColumn[] Commonest(SparseColumn[] columns, int rows, EncodingSettings settings) =>
    [
        .. columns.OrderByDescending(column => column.Values.Length)
            .TakeWhile((column, rank) =>
                rank < settings.MinSparseCurves || column.Values.Length >= settings.DenseShare * rows),
    ];

    /// <summary>Only a number has two tables: its own curve, and its line in the linear scores.</summary>
    private static ColumnVectors Sum(ColumnVectors first, ColumnVectors second)
    {
        double[] knots = [.. ((CurveVectors)first).Knots.Union(((CurveVectors)second).Knots).Order()];
        return CurveVectors.Through(first.Input, knots, first.Values.Columns, (point, value) =>
        {
            first.AddTo(point, value);
            second.AddTo(point, value);
        });
    }
}
