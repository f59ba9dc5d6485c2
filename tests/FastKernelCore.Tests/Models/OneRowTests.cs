namespace FastKernelCore.Tests;

/// <summary>
/// One row of a model with one output takes a fused path of its own, whose loops depend on the sizes.
/// </summary>
[Trait("Category", "Simd")]
public class OneRowTests
{
    public static TheoryData<Kernel> Kernels =>
        [Kernel.Gaussian(3), Kernel.Laplacian(3), Kernel.Matern32(3), Kernel.Matern52(3)];

    [Theory]
    [MemberData(nameof(Kernels), DisableDiscoveryEnumeration = true)]
    public void A_row_alone_has_the_bits_of_a_batch_and_the_value_of_the_plain_formula(Kernel kernel)
    {
        foreach (int features in (int[])[1, 2, 3, 9, 33])
        {
            Rows rows = Generate.NormalRows(7, features, seed: features);
            float[] narrow = [.. rows.Values.ToArray().Select(value => (float)value)];
            foreach (int centers in (int[])[1, 2, 4, 5, 8, 9, 16, 17, 32, 33, 64, 65, 128, 129, 300])
            {
                var model = new Regressor(Samples.Pipeline(kernel, features, centers, 1), new());
                Check.Close(Samples.PlainAnswers(model, rows), model.Predict(rows), 1e-11);
                foreach (Regressor own in (Regressor[])[model, model.ToSingle(rows, tolerance: 1)])
                {
                    double[] batch = new double[rows.Count];
                    own.Predict(narrow, batch);
                    Assert.Equal(batch, narrow.Chunk(features).Select(row => own.Predict(row)));
                    Assert.Equal(own.Predict(rows), batch.Select((_, i) => own.Predict(rows[i])));
                }
            }
        }
    }

    [Fact]
    public void A_row_whose_norm_overflows_is_far_from_every_center()
    {
        var model = new Regressor(Samples.Pipeline(Kernel.Gaussian(3), 33, 40, 1), new());
        double[] far = [.. Enumerable.Repeat(1e200, 33)];
        Assert.Equal(model.Pipeline.Intercepts[0], model.Predict(far));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void A_value_that_is_not_finite_is_refused_in_every_place(double bad)
    {
        var model = new Regressor(Samples.Pipeline(Kernel.Gaussian(3), 5, 8, 1), new());
        for (int place = 0; place < 5; place++)
        {
            double[] row = new double[5];
            row[place] = bad;
            Assert.Throws<ArgumentException>(() => model.Predict(row));
            Assert.Throws<ArgumentException>(() => model.Predict([.. row.Select(value => (float)value)]));
        }
    }
}
