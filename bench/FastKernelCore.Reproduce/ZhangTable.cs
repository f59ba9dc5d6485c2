namespace FastKernelCore.Reproduce;

/// <summary>Zhang and others, 2010.</summary>
internal static class ZhangTable
{
    [Table("zhang", "rows kept at α = 0.3, 0.2, 0.1, on split 1 (Zhang, Tables 2 to 4 and 6 to 8)")]
    public static Sheet RowsKept(DataFolder data)
    {
        var sheet = new Sheet("method", "data", "paper", "reference", "ours");
        void Compare(string method, string name, double[] expected, double[]? printed = null)
        {
            Rows rows = data.IdaSplits(name)[0].Train.Rows;
            Projection Fit(double alpha) => method == "apca"
                ? Pca.Approximate(rows, new() { Alpha = alpha })
                : KernelPca.Approximate(rows, new() { Alpha = alpha, Kernel = Kernel.Gaussian(0.5) });
            double[] alphas = [0.3, 0.2, 0.1];
            sheet.Compare([method, name, Sheet.Join(printed ?? expected)], expected,
                alphas.Select(alpha => (double)Fit(alpha).Report.RowsUsed!));
        }

        Compare("apca", "image", [745, 872, 1028]);
        Compare("apca", "german", [501, 557, 619]);
        Compare("akpca", "banana", [335, 356, 378]);
        Compare("akpca", "diabetis", [398, 421, 445]);
        Compare("akpca", "german", [595, 630, 665]);
        Compare("akpca", "breast_cancer", [170, 180, 190], [170, 180, 193]);
        sheet.Remark = "σ = 0.5. The paper's 193 stands beside \"95%\" of 200 rows, which is 190.";
        return sheet;
    }
}
