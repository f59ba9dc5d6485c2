namespace FastKernelCore;

/// <summary>Writes the C that takes a row to its point, and adds the curves of single columns to the outputs.</summary>
internal sealed class CMap(CText text, Model model)
{
    private readonly ScoringPipeline _pipeline = model.Pipeline;

    /// <summary>Whether text columns must first become 0/1 features.</summary>
    public bool Widens => model.Schema is { } schema && (_pipeline.Map as ColumnMap)?.HasInputsOf(schema) != true;

    public void Write()
    {
        if (_pipeline.Map is not Scaler)
            text.Part("curves");
        if (_pipeline.Map is ColumnMap columns)
            Write(columns);
        else if (_pipeline.Map is LearnedMap learned)
            Write(learned);
        else
            Write((Scaler)_pipeline.Map);
    }

    public void WriteAdded(int outputs)
    {
        CurveVectors Leading(CurveVectors curve) =>
            curve with { Values = Matrix.Copy(curve.Values.View.Block(0, 0, curve.Values.Rows, outputs)) };

        WriteCurves("added", Array.ConvertAll(_pipeline.Added, Leading), text.Doubles);
        if (_pipeline.Added.Length > 0)
            text.Part("added");
    }

    /// <summary>The search needs a segment, so a constant gets one.</summary>
    private static CurveVectors WithTwoKnots(CurveVectors curve) => curve.Count > 1
        ? curve
        : CurveVectors.Through(curve.Input, [0, 1], curve.Values.Columns, curve.AddTo);

    private void Write(Scaler scaler)
    {
        text.Doubles("scaling_means", scaler.Means);
        text.Doubles("scaling_factors", scaler.Factors);
        text.Part("scaling");
    }

    private void Write(LearnedMap map)
    {
        static CurveVectors AsCurve(Warp warp) =>
            new(warp.Column, warp.Knots, new Matrix([.. warp.Values, 0], warp.Values.Length + 1, 1));

        WriteCurves("warp", Array.ConvertAll(map.Warps, AsCurve), text.Doubles);
        text.Define("MIXES", map.Mix is not null);
        if (map.Mix is not null)
            text.Doubles("mix", map.Mix.Values);
        text.Part("warps");
    }

    private void Write(ColumnMap map)
    {
        if (map.Levels.Any(levels => levels > 0) && (Widens || model.Schema is null))
            throw new NotSupportedException("C needs the schema that the model's text columns were fitted with.");
        WriteCurves("column", [.. map.Columns.OfType<CurveVectors>()], text.Floats);

        LevelVectors[] levels = [.. map.Columns.OfType<LevelVectors>().Select(WithGapOfModel)];
        text.Define("TEXT_COLUMNS", levels.Length);
        if (levels.Length > 0)
        {
            var stack = new VectorStack(levels);
            text.Integers("text_inputs", levels.Select(column => column.Input));
            text.Integers("text_levels", levels.Select(column => column.Count));
            text.Integers("text_first_rows", stack.Starts);
            text.Floats("text_vectors", stack.Vectors.Values);
        }
        text.Part("columns");
    }

    /// <summary>A model that knows no gaps takes its schema's means for them.</summary>
    private T WithGapOfModel<T>(T column)
        where T : ColumnVectors
    {
        if (_pipeline.KnowsGaps || Widens || model.Schema is null)
            return column;
        ReadOnlySpan<double> means = model.Schema.Inputs[column.Input].Means.Span;
        var values = Matrix.Copy(column.Values);
        Span<double> gap = values.Row(values.Rows - 1);
        gap.Clear();
        if (column is CurveVectors)
        {
            column.AddTo(gap, means[0]);
            return column with { Values = values };
        }

        // Each level counts by its share, and what is left as a new level.
        column.AddTo(gap, SchemaColumn.NewLevel);
        for (int level = 0; level < column.Count; level++)
        {
            Vectors.AddScaled<double>(gap, means[level], values.Row(level));
            Vectors.AddScaled<double>(gap, -means[level], values.Row(column.Count));
        }
        return column with { Values = values };
    }

    private void WriteCurves(string prefix, CurveVectors[] curves, Action<string, IEnumerable<double>> writeVectors)
    {
        text.Define($"{prefix.ToUpperInvariant()}_CURVES", curves.Length);
        if (curves.Length == 0)
            return;
        curves = [.. curves.Select(WithGapOfModel).Select(WithTwoKnots)];
        var stack = new VectorStack(curves);
        text.Table("curve", $"{prefix}_curves", curves.Select((curve, t) => FormattableString.Invariant(
            $"{{{curve.Input}, {stack.Starts[t]}, {curve.Count}, {Cycle(curve)}}}")));
        text.Doubles($"{prefix}_knots", curves.SelectMany(curve => curve.Knots.Append(0)));

        // A gap reads the row after its own too, with a share of 0.
        writeVectors($"{prefix}_vectors", stack.Vectors.Values.Concat(new double[stack.Vectors.Columns]));

        static string Cycle(CurveVectors curve) =>
            $"{CText.Literal(curve.Cycle.Period)}, {CText.Literal(curve.Cycle.Step)}";
    }
}
