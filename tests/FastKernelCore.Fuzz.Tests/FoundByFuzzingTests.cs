using static FastKernelCore.Fuzz.Tests.TensorMutator;

namespace FastKernelCore.Fuzz.Tests;

/// <summary>Files with a right checksum that once loaded, and then failed in use.</summary>
public sealed class FoundByFuzzingTests : IDisposable
{
    private static readonly Table Small = new(12, 2, 1);

    private readonly TemporaryFile _file = new();

    public void Dispose() => _file.Dispose();

    [Fact]
    public void A_diffusion_map_with_a_kernel_that_is_not_radial_is_refused()
    {
        string? linearKernel = Field(FileOf("nystrom", KernelKind.Linear), "kernel");
        byte[] map = FileOf("diffusion", KernelKind.Gaussian);
        File.WriteAllBytes(_file.Path, WithField(map, "kernel", linearKernel));
        Assert.Contains("kernel", Assert.Throws<InvalidDataException>(() => Model.Load(_file.Path)).Message);
    }

    [Theory]
    [InlineData("ovo")]
    [InlineData("moc")]
    public void Class_scores_that_overflow_as_they_are_summed_throw(string coding)
    {
        byte[] model = FileOf(coding, KernelKind.Gaussian);
        File.WriteAllBytes(_file.Path, WithTensorFilled(model, "intercepts", double.MaxValue));
        Assert.Throws<OverflowException>(() => Classifier.Load(_file.Path).Scores(Small.Unseen()));
    }

    [Fact]
    public void Statistics_whose_basis_overflows_in_raw_units_are_refused()
    {
        var recipe = new Recipe("regressor", KernelKind.Gaussian, Scales: true, InSingle: false);
        LsSvmStatistics.For(recipe.Fit(Small)).Save(_file.Path);
        byte[] statistics = File.ReadAllBytes(_file.Path);
        File.WriteAllBytes(_file.Path, WithTensorFilled(statistics, "basis_centers", double.MaxValue));
        Assert.Contains("basis", Assert.Throws<InvalidDataException>(() => LsSvmStatistics.Load(_file.Path)).Message);
    }

    private static byte[] FileOf(string method, KernelKind kernel)
    {
        var recipe = new Recipe(method, kernel, Scales: false, InSingle: false);
        return recipe.Fit(Small).Bytes();
    }
}
