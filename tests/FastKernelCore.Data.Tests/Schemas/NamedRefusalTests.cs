namespace FastKernelCore.Data.Tests;

public class NamedRefusalTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void A_model_with_a_schema_names_the_column_that_it_refuses()
    {
        string rows = Files.Lines(12, i => $"{(i % 2 == 0 ? "north" : "south")},{i * i % 7},{i}.5");
        using TrainingFile file = Files.Train("town,size,y\n" + rows);
        RowBatch batch = file.ReadAll();
        Regressor bare = LsSvm.Regress(batch.Rows, batch.Targets.Span, new() { Centers = 3, Cost = 1 });
        Regressor model = bare.WithSchema(file.Schema);
        var bad = new Rows(new double[] { 1, 0, 2, 0, 1, Infinity }, 3);

        Assert.StartsWith("Row 1, column 'size' ", Refusal(() => model.Predict(bad)));
        Assert.StartsWith("Row 1, column 'size' ", Refusal(() => model.ToSingle(bad, tolerance: 1)));
        Assert.StartsWith("Row 0, column 'size' ", Refusal(() => model.Predict(new CompactRow([0, Infinity]))));
        Assert.StartsWith("Row 1, column 2 ", Refusal(() => bare.Predict(bad)));
    }

    private static string Refusal(Func<object> call) => Assert.Throws<ArgumentException>(call).Message;
}
