namespace FastKernelCore.Reproduce;

/// <summary>Four methods against values from an independent NumPy computation.</summary>
internal static class BananaTable
{
    [Table("banana", "the first 400 rows of banana, σ = 1, against NumPy")]
    public static Sheet Values(DataFolder data)
    {
        Rows all = data.Read("ida/banana.csv").Rows, rows = all.Slice(0, 400);
        var options = new ProjectionOptions { Kernel = Kernel.Gaussian(1), Components = 3 };
        var sheet = new Sheet("method", "value", "reference", "ours");
        Projection Compare(Projection model, int centers, double[] eigenvalues, double[] scores)
        {
            string method = model.Report.Method;
            sheet.Compare([method, "centers"], [centers], [model.Centers]);
            sheet.Compare([method, "eigenvalues"], eigenvalues, model.Eigenvalues, 1e-6, "F9");
            double[] ours = model.Transform(all.Slice(400, 1)).Values.ToArray();
            sheet.Compare([method, "sizes of row 400's scores"], scores, ours.Select(Math.Abs), 1e-6, "F9");
            return model;
        }
        void CompareRows(Projection model, double[] first)
        {
            IEnumerable<double> ours = model.Report.CenterRows.Take(first.Length).Select(row => (double)row);
            sheet.Compare([model.Report.Method, "first rows"], first, ours);
        }

        Compare(KernelPca.Exact(rows, options), 400, [75.121995841, 58.773063472, 34.437873649],
            [0.580121497, 0.267842510, 0.016528269]);
        Projection greedy = Compare(
            KernelPca.Greedy(rows, options), 24, [75.054479079, 58.553736926, 34.305513943],
            [0.579548921, 0.269139952, 0.019684485]);
        CompareRows(greedy, [0, 335, 168, 397, 112, 45, 317, 177]);
        Projection reduced = Compare(
            KernelPca.ReducedSet(rows, options), 108, [74.764096892, 58.750877752, 33.582667872],
            [0.587503006, 0.244789885, 0.006642282]);
        sheet.Compare(["rskpca", "first weights"], [9, 8, 9, 4, 4], reduced.Report.CenterWeights.Take(5));
        Projection sparse = Compare(
            KernelPca.Sparse(rows, options with { Centers = 20 }), 20,
            [329.343398173, 135.865298926, 112.815223669], [0.056952404, 0.045243250, 0.038362687]);
        CompareRows(sparse, [-1, 168, 397, 335, 234, 109, 136]);
        sheet.Remark = "Rows count from 0; -1 is the mean.";
        return sheet;
    }
}
