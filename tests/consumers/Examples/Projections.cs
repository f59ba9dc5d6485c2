using FastKernelCore;

namespace Examples;

/// <summary>Kernel PCA on a few centers, and a density estimate with its bound.</summary>
internal static class Projections
{
    public static void Run()
    {
        Rows rows = Rings.Draw(1000, rings: 2, seed: 1).Rows;
        Project(rows);
        EstimateDensity(rows);
    }

    private static void Project(Rows rows)
    {
        Projection model = KernelPca.Nystrom(rows, new() { Centers = 500, Components = 20 });
        Rows features = model.Transform(rows);
        double novelty = model.Novelty(rows[0]);
        Rows denoised = model.Reconstruct(rows);

        double residual = model.Residual(rows[0]);
        double moved = Math.Abs(denoised[0][0] - rows[0][0]);
        Expect.That(features.Columns == 20 && residual < 0.01, $"{features.Columns} components leave {residual:G2}");
        Expect.That(novelty > residual, $"the squared distance to the mean is {novelty:G2}");
        Expect.That(moved < 0.1, $"a row without noise moves by {moved:G2}");
    }

    private static void EstimateDensity(Rows rows)
    {
        DensityEstimate reduced = DensityEstimate.Reduced(rows, new() { Selector = Selectors.Shadow(ell: 4) });
        double density = reduced.Evaluate(rows[0]);
        double mmd = reduced.Discrepancy(new DensityEstimate(reduced.Kernel, rows));
        double bound = new ShadowBounds(KernelKind.Gaussian, ell: 4).Discrepancy; // 0.248, for any data

        Expect.That(density is > 0 and < 1, $"density {density:G2}");
        Expect.That(mmd < bound && Math.Round(bound, 3) == 0.248, $"discrepancy {mmd:G2}, at most {bound:G3}");
    }
}
