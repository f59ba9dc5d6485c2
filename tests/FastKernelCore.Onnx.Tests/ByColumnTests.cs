namespace FastKernelCore.Onnx.Tests;

public class ByColumnTests
{
    public static TheoryData<string> Files =>
        [.. KeptModels.Names.Where(name => KeptModels.Load(name).Schema is not null)];

    [Theory]
    [MemberData(nameof(Files))]
    public void A_saved_model_agrees_at_any_batch_size(string name)
    {
        Model model = KeptModels.Load(name);
        foreach (int count in (int[])[0, 1, 50])
            AssertAgrees(model, KeptModels.CompactRows(model, count), KeptModels.Tolerance(model));
    }

    [Fact]
    public void A_default_model_agrees_whatever_its_columns_are_called() =>
        AssertAgrees(ColumnModels.Mixed(isLog: true), ColumnModels.MixedRows(300), 1e-5);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_default_model_that_knows_no_gaps_takes_the_means(bool sawLevels)
    {
        Regressor model = ColumnModels.WithoutGaps(sawLevels);
        AssertAgrees(model, KeptModels.CompactRows(model, 60), 1e-5);
    }

    [Fact]
    public void Other_spellings_and_marks_give_the_answers_of_their_levels_and_gaps()
    {
        Regressor model = ColumnModels.Mixed(isLog: false);
        using var exported = new Exported(model, OnnxInput.Columns);
        double[] zeros = new double[ColumnModels.Spellings.Length], marks = Array.ConvertAll(zeros, _ => -999.0);
        string[] towns = [.. ColumnModels.Spellings.Select(known => known.Text)];
        double[] compact =
            [.. ColumnModels.Spellings.SelectMany(known => (double[])[double.NaN, 0, known.Level, 0, 0])];
        Rows wide = Dataset.FromCompactRows(model.Schema!, new Rows(compact, 5)).ToRows();
        Check.Close(
            model.Predict(wide), exported.Run<double>("prediction_", [marks, zeros, towns, zeros, zeros]), 1e-5);
    }

    [Fact]
    public void Classes_that_are_numbers_are_also_given_as_numbers()
    {
        Rows rows = Generate.Points(-2, -1, 1, 2);
        var options = new LsSvmOptions { Kernel = Kernel.Gaussian(1), Cost = 10, ClassNames = ["1", "2.5"] };
        Classifier model = LsSvm.Classify(rows, [0, 0, 1, 1], options);
        using var numbered = new Exported(model);
        using var worded = new Exported(LsSvm.Classify(rows, [0, 0, 1, 1], options with { ClassNames = ["1", "b"] }));

        Assert.Equal([1, 1, 2.5, 2.5], numbered.Run<double>("class_number", rows));
        Assert.Contains("'label' is the class's position", model.DescribeOnnxInput());
        Assert.Equal(["label", "class", "scores", "probabilities", "valid"], worded.Session.OutputNames);
        Assert.Throws<NotSupportedException>(() => model.SaveOnnx(Stream.Null, OnnxInput.Columns));
    }

    private static void AssertAgrees(Model model, Rows compact, double tolerance)
    {
        Array Column(SchemaColumn column, int input)
        {
            double[] values = [.. Enumerable.Range(0, compact.Count).Select(row => compact[row][input])];
            string Text(double level) =>
                level switch { double.NaN => "", -1 => "new", _ => column.Categories[(int)level] };
            return column.Role == SchemaRole.Text ? Array.ConvertAll(values, Text) : values;
        }

        using var exported = new Exported(model, OnnxInput.Columns);
        Rows wide = Dataset.FromCompactRows(model.Schema!, compact).ToRows();
        exported.AssertAgrees(wide, [.. model.Schema!.Inputs.Select(Column)], tolerance);
    }
}
