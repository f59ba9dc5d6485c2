namespace FastKernelCore.Fuzz.Tests;

internal static class Laws
{
    /// <summary>Checks a law on the same cases in every run. CsCheck shrinks one that fails.</summary>
    public static void Hold<T>(this Gen<T> cases, Action<T> law, int count = 40)
    {
        // CsCheck's seed fixes only its first case, so each case gets a run of its own.
        const int ShrinkingTries = 5000;
        for (uint number = 0; number < count; number++)
        {
            string seed = new PCG(1, 0x9E3779B97F4A7C15 * (number + 1)).ToString();
            try
            {
                cases.Sample(law, seed: seed, iter: 1, threads: 1);
            }
            catch (CsCheckException)
            {
                cases.Sample(law, seed: seed, iter: ShrinkingTries, threads: 1);
                throw;
            }
        }
    }

    public static double[] Outputs(this Model model, Rows rows) => model switch
    {
        Classifier classifier => classifier.Scores(rows),
        Regressor regressor => regressor.Predict(rows),
        _ => ((Projection)model).Transform(rows).Values.ToArray(),
    };

    public static byte[] Bytes(this Model model)
    {
        using var stream = new MemoryStream();
        model.Save(stream);
        return stream.ToArray();
    }

    /// <summary>Equal to a share of the largest value.</summary>
    public static void Close(double[] expected, double[] actual, double share = 1e-6)
    {
        double tolerance = share * expected.Max(Math.Abs);
        Assert.Equal(expected.Length, actual.Length);
        foreach ((double wanted, double found) in expected.Zip(actual))
            Assert.InRange(found, wanted - tolerance, wanted + tolerance);
    }
}
