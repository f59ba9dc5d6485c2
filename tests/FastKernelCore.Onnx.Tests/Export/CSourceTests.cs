namespace FastKernelCore.Onnx.Tests;

public class CSourceTests
{
    public static TheoryData<string> Files =>
        [.. KeptModels.Names.Where(name => KeptModels.Load(name) is not Projection)];

    [CompilerTheory]
    [MemberData(nameof(Files))]
    public void A_saved_or_imported_model_agrees(string name)
    {
        Model model = KeptModels.Load(name);
        using var compiled = new Compiled(model);
        compiled.AssertAgrees(KeptModels.CompactRows(model, 60), KeptModels.Tolerance(model));

        double[] faulty = new double[model.Columns.Count];
        faulty[^1] = model.Schema is null ? double.NaN : double.NegativeInfinity;
        Assert.All(compiled.Predict(faulty), answer => Assert.Equal(double.NaN, answer));
    }

    [CompilerTheory]
    [MemberData(nameof(ExportTests.Kinds), MemberType = typeof(ExportTests))]
    public void Every_kernel_agrees_with_its_probabilities(KernelKind kind)
    {
        int[] labels = [.. Enumerable.Range(0, 120).Select(i => i % 4)];
        Rows rows = new(Generate.Normal(360, seed: 1, offset: 1e6).Select((x, i) => x + labels[i / 3]).ToArray(), 3);
        Classifier model = LsSvm.Classify(
            rows, labels,
            new() { KernelKind = kind, Learn = Learning.None, Coding = (Coding)((int)kind % 3), Centers = 35 });
        Assert.True(model.HasProbabilities);
        using var compiled = new Compiled(model);
        compiled.AssertAgrees(rows, 1e-8);
    }

    [CompilerTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_default_model_agrees_with_gaps_new_levels_cycles_and_added_curves(bool isLog)
    {
        using var compiled = new Compiled(ColumnModels.Mixed(isLog));
        compiled.AssertAgrees(ColumnModels.MixedRows(300), 1e-5);
        Assert.Equal(compiled.Predict([double.NaN, 0, 1, 0, 0]), compiled.Predict([-999, 0, 1, 0, 0]));
    }

    [CompilerTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_default_model_that_knows_no_gaps_takes_the_means(bool sawLevels)
    {
        Regressor model = ColumnModels.WithoutGaps(sawLevels);
        using var compiled = new Compiled(model);
        compiled.AssertAgrees(KeptModels.CompactRows(model, 60), 1e-5);
    }

    [CompilerTheory(CompilerTheoryAttribute.CPlusPlus)]
    [InlineData("Version3/classes.fkc")]
    [InlineData("Version3/regressor.fkc")]
    [InlineData("Version2/classifier.fkc")]
    [InlineData("Version1/named.fkc")]
    public void The_source_is_also_CPlusPlus(string name)
    {
        Model model = KeptModels.Load(name);
        using var compiled = new Compiled(model, CompilerTheoryAttribute.CPlusPlus);
        compiled.AssertAgrees(KeptModels.CompactRows(model, 20), KeptModels.Tolerance(model));
    }

    [CompilerTheory]
    [InlineData(2)]
    public void Levels_are_found_whatever_they_hold_and_however_they_are_spelled(int town)
    {
        using var compiled = new Compiled(ColumnModels.Mixed(isLog: false));
        Assert.All(ColumnModels.Spellings, known => Assert.Equal(known.Level, compiled.Level(town, known.Text)));
        Assert.Equal(4, compiled.Level(town, "\t  diesel  \r\n"));
        Assert.Equal(double.NaN, compiled.Level(town, null));
        Assert.Equal(double.NaN, compiled.Level(1, "n.a."));
        Assert.All(
            (int[])[-1, 1, 5], column => Assert.Equal(double.PositiveInfinity, compiled.Level(column, "diesel")));
    }

    [Fact]
    public void What_C_cannot_hold_is_refused_by_name()
    {
        static string Refusal(Model model) =>
            Assert.Throws<NotSupportedException>(() => new CSource(model, "m")).Message;

        Assert.Contains("projection", Refusal(KeptModels.Load("Version1/plain.fkc")));
        Assert.Contains("schema", Refusal(ColumnModels.Wide(numbers: 1, levels: 2)));
        var wide = new ScoringPipeline(
            Kernel.Linear, Scaler.Identity(70_000), new Matrix(1, 70_000).AsRows(), new Matrix(1, 1), [0]);
        Assert.Contains("stack", Refusal(new Regressor(wide, new())));
        Assert.Equal("model_1_b", new CSource(ColumnModels.Mixed(isLog: false), "1 b").Name);
    }
}
