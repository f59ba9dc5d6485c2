namespace FastKernelCore.Onnx.Tests;

public class ExportTests
{
    public static TheoryData<string> Files => [.. KeptModels.Names];

    public static TheoryData<KernelKind> Kinds => [.. Enum.GetValues<KernelKind>()];

    [Theory]
    [MemberData(nameof(Files))]
    public void A_saved_or_imported_model_agrees_at_any_batch_size(string name)
    {
        Model model = KeptModels.Load(name);
        using var exported = new Exported(model);
        foreach (int count in (int[])[0, 1, 50])
            exported.AssertAgrees(Generate.NormalRows(count, model.Features, seed: 1), KeptModels.Tolerance(model));

        double[] values = Generate.Normal(3 * model.Features, seed: 2);
        bool takesNaN = model.Schema is not null || model.Pipeline.KnowsGaps;
        values[0] = double.PositiveInfinity;
        values[^1] = takesNaN ? double.NegativeInfinity : double.NaN;
        Rows faulty = new(values, model.Features);
        Assert.Equal([false, true, false], exported.Run<bool>("valid", faulty));
        var numeric = exported.Session.OutputMetadata.Where(entry => entry.Value.ElementType == typeof(double));
        foreach (string output in numeric.Select(entry => entry.Key))
            Assert.Equal(double.NaN, exported.Run<double>(output, faulty)[0]);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_kernel_agrees_far_from_the_origin_and_on_its_own_centers(KernelKind kind)
    {
        bool radial = kind is not (KernelKind.Linear or KernelKind.Polynomial);
        foreach (int features in (int[])[1, 5])
        {
            Rows rows = Generate.NormalRows(60, features, seed: 1, offset: 1e8);
            Scaling scaling = radial ? Scaling.None : Scaling.Standard;
            var options = new ProjectionOptions { KernelKind = kind, Scaling = scaling, Centers = 4, Components = 1 };
            using var exported = new Exported(KernelPca.Nystrom(rows, options));
            exported.AssertAgrees(rows, 1e-11);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_default_model_agrees_with_gaps_new_levels_cycles_and_added_curves(bool isLog)
    {
        Regressor model = ColumnModels.Mixed(isLog);
        using var exported = new Exported(model);
        Rows rows = Dataset.FromCompactRows(model.Schema!, ColumnModels.MixedRows(300)).ToRows();
        exported.AssertAgrees(rows, 1e-5);

        // One NaN among a column's places makes a gap of it.
        double[] row = new double[model.Features];
        row[3] = 1;
        row[5] = double.NaN;
        exported.AssertAgrees(new Rows(row, row.Length), 1e-5);
    }

    [Fact]
    public void Thousands_of_columns_and_levels_agree_in_a_graph_little_larger_than_the_model()
    {
        Regressor model = ColumnModels.Wide(numbers: 3000, levels: 5000);
        using var exported = new Exported(model);
        double[] values = Generate.Normal(3 * model.Features, seed: 1);
        for (int i = 0; i < values.Length; i++)
            values[i] = i % model.Features < 3000 ? values[i] : Convert.ToDouble(i % 5001 == 0);
        exported.AssertAgrees(new Rows(values, model.Features), 1e-4);
        Assert.InRange(exported.Length, 0, 1.3 * Check.Saved(model).Length);
    }

    [Fact]
    public void Centers_that_lie_many_sigmas_apart_agree()
    {
        double[] values = [.. Generate.Normal(90, seed: 1), .. Generate.Normal(90, seed: 2, offset: 1e7)];
        Rows rows = new(values, 3);
        var options = new LsSvmOptions { Kernel = Kernel.Gaussian(1), Cost = 10, Centers = 30, Scaling = Scaling.None };
        using var exported = new Exported(LsSvm.Regress(rows, Generate.Normal(60, seed: 3), options));
        exported.AssertAgrees(rows, 1e-12);
    }

    [Fact]
    public void A_diffusion_map_agrees_where_every_kernel_value_vanishes()
    {
        Projection model = KernelPca.DiffusionMap(Generate.NormalRows(80, 2, seed: 1), new() { Components = 2 });
        using var exported = new Exported(model);
        exported.AssertAgrees(Generate.NormalRows(10, 2, seed: 2, scale: 300));
    }

    [Theory]
    [InlineData(2, Coding.OneVersusOne)]
    [InlineData(4, Coding.OneVersusOne)]
    [InlineData(3, Coding.OneVersusRest)]
    [InlineData(5, Coding.MinimumOutput)]
    public void A_learned_classifier_agrees_with_its_probabilities(int classes, Coding coding)
    {
        int[] labels = [.. Enumerable.Range(0, 150).Select(i => i % classes)];
        double[] noise = Generate.Normal(450, seed: 1, offset: 1e6);
        Rows rows = new(noise.Select((value, i) => value + labels[i / 3]).ToArray(), 3);
        Classifier model = LsSvm.Classify(rows, labels, new() { Learn = Learning.All, Coding = coding, Centers = 8 });
        Assert.True(model.HasProbabilities);
        using var exported = new Exported(model);
        exported.AssertAgrees(Generate.NormalRows(60, 3, seed: 2, scale: 4, offset: 1e6), 1e-8);
    }

    [Theory]
    [InlineData("c_svc\nnr_class 3\nrho 0 0 0\nlabel 9 1 5\nnr_sv 1 1 0\ntotal_sv 2\nSV\n1 -1 1:1\n0 1 1:1\n")]
    [InlineData("c_svc\nnr_class 2\nrho 0\nlabel 1 2\nnr_sv 1 0\ntotal_sv 1\nSV\n1 1:1\n")]
    [InlineData("c_svc\nnr_class 2\nrho 0\nlabel 2 1\nnr_sv 1 0\ntotal_sv 1\nSV\n1 1:1\n")]
    [InlineData("one_class\nnr_class 2\nrho 0\nprob_density_marks -4 -3 -2 -1 0 1 2 3 4 5\ntotal_sv 1\nSV\n1 1:1\n")]
    public void The_ties_of_LIBSVM_agree(string text)
    {
        using var exported = new Exported(LibSvm.Import(new StringReader($"kernel_type linear\nsvm_type {text}")));
        exported.AssertAgrees(Generate.Points(-9, -1, 0, 1, 9));
    }

    [Fact]
    public void Gaps_are_filled_and_the_file_says_what_its_input_holds()
    {
        Rows rows = Generate.NormalRows(30, 3, seed: 1);
        var options = new LsSvmOptions { Kernel = Kernel.Gaussian(1), Cost = 1, Centers = 9 };
        SchemaColumn town = SchemaColumn.Text("town", ["Köln", "b"], [0.25, 0.75]);
        var schema = new Schema([SchemaColumn.Numeric("size", 0.7), SchemaColumn.Target("y"), town]);
        Regressor model = LsSvm.Regress(rows, Generate.Normal(30, seed: 2), options).WithSchema(schema);
        using var exported = new Exported(model);
        double[] filled = [0.7, 1, 0, 2, 0.25, 0.75];
        double[] withGaps = [double.NaN, 1, 0, 2, double.NaN, double.NaN];
        exported.AssertAgrees(new Rows(filled, 3), given: new Rows(withGaps, 3));
        Assert.Equal(model.DescribeOnnxInput(), exported.Session.ModelMetadata.Description);
        Assert.Matches("0: 'size'\n  1 to 2: 'town'.*'Köln', 'b'", model.DescribeOnnxInput());
        string names = exported.Session.ModelMetadata.CustomMetadataMap["features"];
        Assert.Equal(["size", "town=Köln", "town=b"], System.Text.Json.JsonSerializer.Deserialize<string[]>(names)!);
    }
}
