namespace FastKernelCore;

/// <summary>How large a problem tuning may take on. Where memory is short, it works on fewer rows and centers.</summary>
internal static class TuningBudget
{
    /// <summary>The most feature values that are held at once: 128 MB.</summary>
    private static int FeatureValues => Within(16_000_000, share: 4);

    /// <summary>Each pair copies its rows, so with hundreds of classes their values need a limit too: 256 MB.</summary>
    public static int CopiedValues => Within(32_000_000, share: 16);

    /// <summary>The most rows in one part of a problem that is sized for this many centers.</summary>
    public static int Rows(TrainingSet set, int centers) => Math.Max(
        FeatureValues / (centers + CostGrid.Count * Math.Max(set.Targets.Columns, 1)) / (set.IsPairwise ? 2 : 1), centers);

    /// <summary>The doubles at the peak, for a problem that is sized for some centers and is scored on others.</summary>
    public static double PeakValues(TrainingSet set, int sizedFor, int centers, int? folds)
    {
        int rows = Math.Min((int)set.LargestOutputRows(), Rows(set, sizedFor)), targets = Math.Max(set.Targets.Columns, 1);
        double square = (double)centers * centers;
        double part = CrossValidation.PeakValues(rows, centers, targets, CostGrid.Count, folds ?? 0);
        double passing = PackedGram.WorkValues(rows, centers + 1 + targets);
        double copies = (set.Rows.Columns + 3.0) * rows;
        return set.Rows.Values.Length + passing + (set.IsPairwise
            ? Workers.HeldTogether(part) + Math.Min(set.Outputs * copies, CopiedValues + 6 * copies)
            : part + copies + (folds is null ? 0 : Workers.HeldTogether(5 * square) - 5 * square));
    }

    /// <summary>As many of the wanted centers as tuning has room for.</summary>
    public static int Centers(TrainingSet set, int wanted, int? folds)
    {
        return MemoryBudget.Fits(PeakValues(set, wanted, wanted, folds))
            ? wanted
            : Math.Max(MemoryBudget.Largest(wanted, centers => (PeakValues(set, centers, centers, folds), 0)), 1);
    }

    private static int Within(int values, int share) => (int)Math.Min(values, MemoryBudget.Limit / (share * sizeof(double)));
}
