namespace FastKernelCore.Hosting.Tests;

public class NewProcessTests : InFolder
{
    [Theory]
    [InlineData("Version1/ovo")]
    [InlineData("Version1/single")]
    [InlineData("Version1/regressor")]
    [InlineData("Version1/targets")]
    [InlineData("Version1/ratio")]
    [InlineData("Version2/classifier")]
    [InlineData("Version3/classes")]
    [InlineData("Version3/regressor")]
    public async Task After_warming_up_scoring_and_explaining_compile_nothing_and_load_no_OpenBLAS(string kind)
    {
        using var probe = new Child(Probe.Name, "warm", Fixture(kind));
        Assert.Equal("0", await probe.After("compiled="));
        string modules = await probe.After("modules=");
        Assert.Matches("coreclr|dotnet", modules);
        Assert.DoesNotMatch("blas|lapack", modules);
    }

    [Fact]
    public async Task Without_warming_up_the_first_calls_compile()
    {
        using var probe = new Child(Probe.Name, "cold", Fixture("Version1/ovo"));
        Assert.NotEqual("0", await probe.After("compiled="));
    }

    [Fact]
    public async Task Killing_a_save_leaves_a_whole_file()
    {
        string source = Path.Combine(Folder, "source.fkc");
        byte[] old = Fitted.Classifier(1).Bytes();
        byte[] next = Fitted.Classifier(2, features: 5000, centers: 200, prefix: null).Bytes();
        File.WriteAllBytes(source, next);
        bool Saving() => Directory.GetFiles(Folder, ".*.tmp").Length > 0;

        // A temporary file that stays behind proves that a kill came in the middle of a save.
        for (int attempt = 0; attempt < 50 && !Saving(); attempt++)
        {
            File.WriteAllBytes(ModelPath, old);
            using (new Child(Probe.Name, "save", source, ModelPath))
                await Until(() => Task.FromResult(Saving()));
            byte[] found = File.ReadAllBytes(ModelPath);
            Assert.True(found.SequenceEqual(old) || found.SequenceEqual(next));
        }
        Assert.True(Saving());
    }

    private static string Fixture(string kind) => Path.Combine(AppContext.BaseDirectory, "Models", kind + ".fkc");
}
