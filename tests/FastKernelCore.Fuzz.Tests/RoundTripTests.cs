using FastKernelCore.Data;

namespace FastKernelCore.Fuzz.Tests;

public sealed class RoundTripTests : IDisposable
{
    /// <summary>Text with what JSON must escape, and characters of every length in UTF-8.</summary>
    private static readonly Gen<string> Names =
        from parts in Gen.OneOf("a", "Z", " ", "\"", "\\", "\n", "\0", ",", "=", "é", "名", "🙂").Array[0, 6]
        select string.Concat(parts);

    private readonly TemporaryFile _file = new();

    public void Dispose() => _file.Dispose();

    [Fact]
    public void A_loaded_model_has_the_same_answers_and_bytes() => Gen.Select(Table.Any, Recipe.Any).Hold(drawn =>
    {
        (Table table, Recipe recipe) = drawn;
        Model model = recipe.Fit(table);
        Model loaded = Model.Load(new MemoryStream(model.Bytes()));
        Assert.Equal(model.Outputs(table.Unseen()), loaded.Outputs(table.Unseen()));
        Assert.Equal(model.Bytes(), loaded.Bytes());
    }, count: 80);

    [Fact]
    public void Names_of_classes_and_columns_come_back() => Gen.Select(Table.Any, Names.Array[9]).Hold(drawn =>
    {
        (Table table, string[] texts) = drawn;
        string[] names = [.. texts.Select((text, i) => $"{i}{text}.")];
        var schema = new Schema(names[..table.Features].Select(name => SchemaColumn.Numeric(name)));
        var options = new LsSvmOptions { ClassNames = names[6..], Centers = 3, Cost = 1 };
        Classifier model = LsSvm.Classify(table.Rows(), table.Labels(), options).WithSchema(schema);
        Classifier loaded = Classifier.Load(new MemoryStream(model.Bytes()));
        Assert.Equal(names[6..], loaded.ClassNames);
        Assert.Equal(names[..table.Features], loaded.Schema!.Columns.Select(column => column.Name));
    });

    [Fact]
    public void Loaded_statistics_solve_to_the_same_model() =>
        Gen.Select(Table.Any, Recipe.Any, Gen.OneOf(Recipe.Supervised)).Hold(drawn =>
        {
            (Table table, Recipe anyRecipe, string method) = drawn;
            Recipe recipe = anyRecipe with { Method = method };
            var statistics = LsSvmStatistics.For(recipe.Fit(table));
            statistics.Add(recipe.Batch(table));
            statistics.Save(_file.Path);
            Assert.Equal(statistics.Solve().Bytes(), LsSvmStatistics.Load(_file.Path).Solve().Bytes());
        }, count: 20);

    [Fact]
    public void An_array_that_is_written_as_npy_reads_back_bit_for_bit() =>
        Gen.Select(Gen.Double[-1e100, 1e100].Array[12, 60], Gen.Int[1, 6]).Hold(drawn =>
        {
            (double[] values, int columns) = drawn;
            var rows = new Rows(values.AsMemory(0, values.Length / columns * columns), columns);
            using (FileStream stream = File.Create(_file.Path))
                NpyWriter.Write(stream, rows);
            using var file = TrainingFile.Open(_file.Path, new() { Unsupervised = true });
            Assert.Equal(rows.Values.ToArray(), file.ReadAll().Rows.Values.ToArray());
        });
}
