namespace FastKernelCore.Fuzz.Tests;

/// <summary>A moment of <c>./build.sh fuzz</c>, which also shows that its inputs get past the first checks.</summary>
public class FuzzTests
{
    public static TheoryData<string> Formats => [.. Target.ByName.Keys];

    [Fact]
    public void One_sample_of_a_model_has_the_third_format() =>
        Assert.Equal("3", TensorMutator.Field(Samples.OfFormat3().Bytes(), "version"));

    [Theory]
    [MemberData(nameof(Formats))]
    public void Damaged_files_give_a_result_or_a_clear_error(string format)
    {
        using var file = new TemporaryFile();
        var fuzzer = new Fuzzer(Target.ByName[format](), file.Path, seed: 1);
        while (fuzzer.Tried < 200)
            fuzzer.Step();
        Assert.InRange(fuzzer.Accepted, 1, 190);
        Assert.InRange(fuzzer.KindsOfAnswer, 4, 200);
    }
}
