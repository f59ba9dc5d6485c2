namespace FastKernelCore;

/// <summary>One pass that turns blocks of cells into typed inputs, labels, targets, weights and groups.</summary>
internal sealed class BlockEncoder(ICellSource source, Binding binding)
{
    private readonly Heading _heading = source.Heading;
    private readonly Tally _tally = new();
    private long _records = binding.EarlierRecords;

    /// <summary>One batch for each block that keeps a row; one empty batch for an empty table.</summary>
    /// <param name="warnings">Receives, at the end of the pass, what was dropped, filled in or not known.</param>
    public IEnumerable<Dataset> Encode(List<string> warnings)
    {
        var inputs = new InputEncoder(source, binding, _tally);
        List<string> sourceWarnings = [];
        foreach (CellBlock read in source.Read(binding.AsText(), sourceWarnings))
        {
            long[] groups = binding.Groups < 0 ? [] : GroupKeys(read.Dense(binding.Groups));
            _records += read.Count;
            int[]? kept = binding.Filter.Keep(read, _tally);
            if (kept is [])
                continue;
            CellBlock block = kept is null ? read : read.Gather(kept);
            yield return new Dataset(binding.Schema, inputs.Encode(block))
            {
                Labels = binding.Labels is null ? [] : Labels(block, binding.Targets[0], binding.Labels),
                ClassNames = binding.Labels?.Names,
                Targets = Targets(block, inputs),
                Weights = binding.Weights < 0 ? [] : Weights(_heading, block, binding.Weights),
                Groups = kept is null || groups is [] ? groups : Arrays.Gather(groups, kept),
            };
        }
        _tally.Report(warnings, _heading);
        warnings.AddRange(sourceWarnings);
    }

    public static double[] Weights(Heading heading, CellBlock block, int column)
    {
        CellColumn cells = block.Dense(column);
        int badRow = Array.FindIndex(cells.Numbers, weight => double.IsNaN(weight) || weight < 0);
        if (badRow < 0)
            return cells.Numbers;
        string text = Wording.Quote(cells.TextOf(badRow));
        throw heading.Error(block.Lines[badRow], column, $"the weight {text} is not a number from 0 up.");
    }

    /// <summary>A key that is the same in every run; 7 and 7.0 share one.</summary>
    private static long KeyOf(WrittenCell cell)
    {
        if (Math.Abs(cell.Number) < LabelMap.ExactWholeNumbers)
            return BitConverter.DoubleToInt64Bits(cell.Number + 0.0);

        // FNV-1a.
        ulong hash = 0xCBF29CE484222325;
        foreach (char c in cell.Text)
            hash = (hash ^ c) * 0x100000001B3;
        return (long)hash;
    }

    private long[] GroupKeys(CellColumn cells)
    {
        long[] ofTexts = Array.ConvertAll(cells.Texts, KeyOf);
        long[] keys = new long[cells.Numbers.Length];
        for (int row = 0; row < keys.Length; row++)
            keys[row] = cells.CodeOf(row) is >= 0 and int code ? ofTexts[code] : 0;

        // Each gap is a group of its own. These bits are those of a NaN, so no number has them.
        foreach (int row in cells.Gaps(binding.Notations[binding.Groups]))
            keys[row] = -_records - row - 1;
        return keys;
    }

    private int[] Labels(CellBlock block, int column, LabelMap classes)
    {
        CellColumn cells = block.Dense(column);
        Notation notation = binding.Notations[column];
        int[] ofTexts = new int[cells.Texts.Length];
        foreach ((int code, int row, _) in cells.Uses())
        {
            WrittenCell cell = cells.Texts[code];
            string label = LabelMap.TextOf(cell, notation.ValueOf(cell, _heading.Names[column]));
            ofTexts[code] = classes.Find(notation.IsGap(cell) ? LabelMap.Unlabelled : label);
            if (ofTexts[code] < 0)
            {
                throw _heading.Error(block.Lines[row], column,
                    $"more labels than the limit of {ColumnLimits.Categories} fit no class of the model.");
            }
        }
        int[] labels = new int[block.Count];
        for (int row = 0; row < labels.Length; row++)
            labels[row] = cells.CodeOf(row) is >= 0 and int code ? ofTexts[code] : classes.Find(LabelMap.Unlabelled);
        return labels;
    }

    private double[] Targets(CellBlock block, InputEncoder inputs)
    {
        int count = binding.RegressionTargets;
        double[] targets = new double[block.Count * count];
        for (int i = 0; i < count; i++)
        {
            double[] values = inputs.Numbers(block, binding.Targets[i]);
            for (int row = 0; row < values.Length; row++)
                targets[row * count + i] = values[row];
        }
        return targets;
    }
}
