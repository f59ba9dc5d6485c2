namespace FastKernelCore.Tests;

/// <summary>A schema with every kind of column, and cheap models on it.</summary>
internal static class Listings
{
    public static readonly Schema Schema = new(
    [
        SchemaColumn.Ignored("id"),
        SchemaColumn.Numeric("floor_area", 0.5),
        Number("rooms", new() { Marks = ["-999", "n/k"] }),
        Number("rent", new() { Unit = "$" }),
        Number("built", new() { Time = TimeNotation.Date }),
        Number("walk", new() { Time = TimeNotation.Duration }),
        SchemaColumn.Numeric("lift"),
        Text("town", "Oslo", "São Paulo", "Llanfairpwllgwyngyll north", "Llanfairpwllgwyngyll south", "A"),
        Text("zip", "150", "53111", "9007199254740993"),
        Text("heating", "gas", "Wood"),
        SchemaColumn.Target("price"),
    ]);

    private static readonly Rows Train = Generate.NormalRows(80, Schema.Features, 1);
    private static readonly LsSvmOptions Options = new() { Kernel = Kernel.Gaussian(4), Centers = 20 };

    public enum Heating
    {
        Gas,
        Wood,
        Solar,
    }

    public static Regressor Regressor { get; } =
        LsSvm.Regress(Train, Generate.Wave(Train, 2), Options).WithSchema(Schema);

    public static Classifier Classifier { get; } =
        LsSvm.Classify(Train, [.. Enumerable.Range(0, 80).Select(i => Train[i][0] > 0 ? 7 : i % 2)], Options)
            .WithSchema(Schema);

    private static SchemaColumn Number(string name, Notation notation) =>
        new(name, SchemaRole.Numeric, [], [0.25], notation with { HoldsNumbers = true });

    private static SchemaColumn Text(string name, params string[] levels) =>
        new(name, SchemaRole.Text, levels, [.. levels.Select(_ => 1.0 / levels.Length)], new() { AnySpelling = true });
}
