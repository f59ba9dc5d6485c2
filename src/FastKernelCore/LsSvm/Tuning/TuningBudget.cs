namespace FastKernelCore;

/// <summary>How large a problem tuning may take on. Short memory means fewer rows and centers.</summary>
internal sealed class TuningBudget(MemoryBudget memory)
{
    private const int MaxFeatureValues = 16_000_000;

    /// <summary>The most feature values that are held at once: 128 MB.</summary>
    private int FeatureValues => Within(MaxFeatureValues, share: 4);

    /// <summary>Each pair copies its rows, so with hundreds of classes their values need a limit too: 256 MB.</summary>
    public int CopiedValues => Within(32_000_000, share: 16);

    /// <summary>The most rows in one part of a problem that is sized for this many centers.</summary>
    public int Rows(TrainingSet set, int centers) => RowsIn(FeatureValues, set, centers);

    /// <summary>Whether more memory would let tuning see more of the set's rows.</summary>
    public bool LimitsRows(TrainingSet set, int centers) =>
        Rows(set, centers) < Math.Min(RowsIn(MaxFeatureValues, set, centers), set.LargestOutputRows());

    /// <summary>The doubles at the peak, for a problem sized for some centers and scored on others.</summary>
    public double PeakValues(TrainingSet set, int sizedFor, int centers, int? folds)
    {
        int rows = Math.Min(set.LargestOutputRows(), Rows(set, sizedFor));
        int targets = Math.Max(set.Targets.Columns, 1);
        double square = (double)centers * centers;
        double part = FastCrossValidation.PeakValues(rows, centers, targets, CostGrid.Count, folds ?? 0);
        double passing = PackedGram.WorkValues(rows, centers + 1 + targets);
        double copies = (set.Rows.Columns + 3.0) * rows;
        double shared = set.Rows.Values.Length + passing;
        if (set.IsPairwise)
            return shared + memory.HeldTogether(part) + Math.Min(set.Outputs * copies, CopiedValues + 6 * copies);
        double otherFolds = folds is null ? 0 : memory.HeldTogether(5 * square) - 5 * square;
        return shared + part + copies + otherFolds;
    }

    /// <summary>As many of the wanted centers as tuning has room for.</summary>
    public int Centers(TrainingSet set, int wanted, int? folds)
    {
        if (memory.Fits(PeakValues(set, wanted, wanted, folds)))
            return wanted;
        return Math.Max(memory.Largest(wanted, centers => (PeakValues(set, centers, centers, folds), 0)), 1);
    }

    private static int RowsIn(int values, TrainingSet set, int centers)
    {
        int valuesPerRow = centers + CostGrid.Count * Math.Max(set.Targets.Columns, 1);
        int partsAtOnce = set.IsPairwise ? 2 : 1;
        return Math.Max(values / valuesPerRow / partsAtOnce, centers);
    }

    /// <summary>At most so many values, and at most 1 / <paramref name="share"/> of the memory.</summary>
    private int Within(int values, int share) => (int)Math.Min(values, memory.Limit / (share * sizeof(double)));
}
