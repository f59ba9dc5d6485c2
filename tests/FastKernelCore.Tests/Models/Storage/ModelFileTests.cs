using System.Globalization;
using System.IO.Compression;
using System.Text.Json;

namespace FastKernelCore.Tests;

public sealed class ModelFileTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("fkc-").FullName;

    private string FilePath => Path.Combine(_folder, "model.fkc");

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Theory]
    [MemberData(nameof(ScoringTests.Kinds), MemberType = typeof(ScoringTests))]
    public void A_model_comes_back_whole(string kind)
    {
        Model model = Samples.Make(kind);
        model.Save(FilePath);
        Model loaded = Model.Load(FilePath);
        Rows rows = Generate.NormalRows(20, 3, seed: 1);

        Assert.Equal(Samples.Answers(model, rows), Samples.Answers(loaded, rows));
        Assert.Equal(model.GetCenters().Values.ToArray(), loaded.GetCenters().Values.ToArray());
        Assert.Equal(PublicProperties(model), PublicProperties(loaded));
        Assert.Equal(File.ReadAllBytes(FilePath), Check.Saved(loaded));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void The_culture_changes_nothing(string culture)
    {
        byte[][] files = [.. Samples.Kinds.Select(kind => Check.Saved(Samples.Make(kind)))];
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Assert.NotEqual("1.5", 1.5.ToString(CultureInfo.CurrentCulture));
            Assert.Equal(files, files.Select(file => Check.Saved(Model.Load(new MemoryStream(file)))));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void The_layout_is_that_of_safetensors()
    {
        byte[] file = Check.Saved(Samples.Make("named"));
        (string header, byte[] data) = ModelBytes.Split(file);
        Assert.Equal(file, ModelBytes.Join(header, data));
        Assert.Equal(0, (file.Length - data.Length) % 8);
        Assert.Matches("^{.*} *$", header);

        using var json = JsonDocument.Parse(header, new JsonDocumentOptions { AllowDuplicateProperties = false });
        Assert.All(json.RootElement.GetProperty("__metadata__").EnumerateObject(),
            field => Assert.Equal(JsonValueKind.String, field.Value.ValueKind));
        int end = 0;
        foreach (JsonElement tensor in json.RootElement.EnumerateObject().Skip(1).Select(property => property.Value))
        {
            Assert.Equal("F64", tensor.GetProperty("dtype").GetString());
            int[] Pair(string name) => [.. tensor.GetProperty(name).EnumerateArray().Select(item => item.GetInt32())];
            int bytes = 8 * Pair("shape")[0] * Pair("shape")[1];
            Assert.Equal([end, end + bytes], Pair("data_offsets"));
            end += bytes;
        }
        Assert.Equal(data.Length, end);
    }

    [Fact]
    public void A_stream_need_not_seek_or_be_at_its_start()
    {
        byte[] file = Check.Saved(Samples.Make("ovo"));
        Assert.Equal(file, Check.Saved(Model.Load(new MemoryStream([1, 2, 3, .. file]) { Position = 3 })));
        using (var packed = new GZipStream(File.Create(FilePath), CompressionMode.Compress))
            Samples.Make("ovo").Save(packed);
        using var unpacked = new GZipStream(File.OpenRead(FilePath), CompressionMode.Decompress);
        Assert.Equal(file, Check.Saved(Model.Load(unpacked)));
    }

    [Fact]
    public void Errors_name_the_file_and_the_cause()
    {
        Samples.Make("regressor").Save(FilePath);
        Assert.Equal(
            $"{FilePath}: The file holds a regressor, not a classifier.",
            Assert.Throws<InvalidDataException>(() => Classifier.Load(FilePath)).Message);
        File.WriteAllText(FilePath, "x1,x2,label\n1,2,3\n");
        string refusal = Assert.Throws<InvalidDataException>(() => Model.Load(FilePath)).Message;
        Assert.Contains("not a FastKernelCore file", refusal, StringComparison.Ordinal);
        Assert.Throws<IOException>(() => Model.Load(_folder));
        Assert.Throws<IOException>(() => Samples.Make("ovo").Save(_folder));
        string inAbsentFolder = Path.Combine(_folder, "absent", "model.fkc");
        Assert.Throws<DirectoryNotFoundException>(() => Samples.Make("ovo").Save(inAbsentFolder));
    }

    [Fact]
    public void A_failed_save_leaves_the_old_file_and_no_other()
    {
        File.WriteAllText(FilePath, "old");
        Assert.Throws<IOException>(() => AtomicFile.Write(FilePath, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("The disk is full.");
        }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder))));
    }

    private static string PublicProperties(Model model) => JsonSerializer.Serialize<object>(model);
}
