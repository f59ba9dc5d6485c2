namespace FastKernelCore.Reproduce;

/// <summary>Xu and others, 2011.</summary>
internal static class XuTable
{
    [Table("xu", "nearest-neighbour error % of ESKPCA, trained on split 1 (Xu, Tables 2 and 5)")]
    public static Sheet Errors(DataFolder data)
    {
        var sheet = new Sheet("data", "nodes", "components", "test rows", "paper", "reference", "ours");
        void Compare(string name, int nodes, string printed, double onAll, double onOwn)
        {
            Split[] splits = data.IdaSplits(name);
            DataSet train = splits[0].Train;
            var options = new ProjectionOptions
            {
                SigmaRule = SigmaRule.CovarianceNorm,
                Centers = nodes,
                Components = nodes,
            };
            Projection model = KernelPca.Sparse(train.Rows, options);
            Rows features = model.Transform(train.Rows);
            int[] Predict(Rows rows) => Embedding.ClassifyByNeighbors(features, train.Labels, model.Transform(rows));
            double[] errors = [.. splits.Select(split => split.Test.ErrorOf(Predict(split.Test.Rows)))];
            string[] cells = [name, $"{nodes}", $"{model.Components}"];
            sheet.Compare([.. cells, "every split's", printed], [onAll], [errors.Average()], 0.3, "F1");
            sheet.Compare([.. cells, "split 1's", ""], [onOwn], [errors[0]], 0.3, "F1");
        }

        Compare("image", 95, "1.44", 1.4, 2.4);
        Compare("banana", 40, "13.80", 13.9, 14.8);
        sheet.Remark = "The paper tests on every split's test rows, which include split 1's training rows.";
        return sheet;
    }
}
