namespace FastKernelCore.Reproduce;

/// <summary>Teixeira, Tomé and Lang, 2011.</summary>
internal static class TeixeiraTables
{
    [Table("teixeira-2", "error % of exact kernel PCA's features, over 10 splits (Teixeira, Table 2)")]
    public static Sheet Errors(DataFolder data)
    {
        var sheet = new Sheet("data", "classifier", "components", "paper", "reference", "ours");
        (string, bool, int, double, double)[] cases =
        [
            ("breast_cancer", false, 7, 32.5, 32.2), ("breast_cancer", true, 21, 25.2, 26.0),
            ("german", false, 12, 30.0, 29.9), ("german", true, 12, 23.3, 23.3),
            ("image", false, 23, 2.8, 3.4), ("image", true, 75, 7.9, 7.8),
            ("banana", false, 5, 13.6, 13.7), ("banana", true, 34, 10.7, 10.9),
            ("waveform", false, 29, 9.7, 15.2), ("waveform", true, 2, 12.0, 13.7),
        ];
        foreach ((string name, bool linear, int components, double printed, double expected) in cases)
        {
            double error = data.IdaSplits(name).Average(split =>
            {
                var options = new ProjectionOptions { SigmaRule = SigmaRule.MeanDistance, Components = components };
                Projection model = KernelPca.Exact(split.Train.Rows, options);
                Rows train = model.Transform(split.Train.Rows), test = model.Transform(split.Test.Rows);
                int[] labels = split.Train.Labels;
                return split.Test.ErrorOf(
                    linear
                        ? Embedding.ClassifyLinearly(train, labels, test)
                        : Embedding.ClassifyByNeighbors(train, labels, test));
            });
            string classifier = linear ? "linear" : "nearest neighbour";
            sheet.Compare([name, classifier, $"{components}", $"{printed:F1}"], [expected], [error], 0.3, "F1");
        }
        sheet.Remark = "σ is the mean distance to the mean. The paper's waveform errors do not reproduce.";
        return sheet;
    }

    [Table("teixeira-3", "fewest and most greedy centers over 10 splits, at tolerance 0.01 (Teixeira, Table 3)")]
    public static Sheet Ranks(DataFolder data)
    {
        var sheet = new Sheet("data", "paper", "reference", "ours");
        void Compare(string name, double[] printed, double[] expected)
        {
            int[] ranks = [.. data.IdaSplits(name).Select(split => KernelPca.Greedy(split.Train.Rows).Centers)];
            sheet.Compare([name, Sheet.Join(printed)], expected, [ranks.Min(), ranks.Max()]);
        }

        Compare("banana", [13, 16], [15, 16]);
        Compare("german", [412, 428], [416, 423]);
        Compare("image", [105, 123], [109, 124]);
        Compare("waveform", [285, 299], [286, 299]);
        sheet.Remark = "σ is the root of the total variance; the paper's own rule gives more centers than it prints.";
        return sheet;
    }

    [Table("teixeira-4", "greedy centers on USPS at σ = 5, 8, 10 (Teixeira, Table 4)")]
    public static Sheet UspsRanks(DataFolder data)
    {
        Rows rows = data.Read("usps.train.csv").Rows;
        double[] printed = [1807, 241, 91], sigmas = [10, 16, 20];
        var sheet = new Sheet("paper", "ours")
        {
            Remark = "These pixels span twice the paper's range, so σ is doubled. "
                + "The tolerance is 0.1; the paper states 0.01.",
        };
        double Rank(double sigma) =>
            KernelPca.Greedy(rows, new() { Kernel = Kernel.Gaussian(sigma), Tolerance = 0.1 }).Centers;
        sheet.Compare([], printed, sigmas.Select(Rank));
        return sheet;
    }
}
