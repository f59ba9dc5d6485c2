using System.Diagnostics;

namespace FastKernelCore.Interop.Tests;

public sealed class LoadingTests : IDisposable
{
    private const string Results = "1.000000000000 3.000000000000 1.250000000000 1.500000000000";

    private readonly string _folder = Directory.CreateTempSubdirectory("fkc ü ").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [StagedFact]
    public void The_staged_LAPACKE_is_found_unaided_and_no_other_LAPACK_enters_the_process()
    {
        var facts = Probe.Run(Probe.Describe, "").Facts;
        Assert.StartsWith("LAPACKE on OpenBLAS 0.", facts["library"].Single());
        Assert.Equal(Results, facts["results"].Single());
        static bool IsSolver(string file) => file.Contains("blas") || file.Contains("lapack");
        string[] files = [.. facts["mapped"].Where(IsSolver).Distinct()];
        Assert.Equal(
            ["libblas.so.3", "liblapack.so.3", "liblapacke.so.3", "libopenblas.so.0"],
            files.Select(Path.GetFileName).Order(StringComparer.Ordinal));
        Assert.Single(files.Select(Path.GetDirectoryName).Distinct());
    }

    [StagedFact]
    public void OpenBLAS_starts_no_threads_though_the_environment_asks_for_eight() =>
        Assert.Equal("1", Probe.Run(Probe.Describe, "").Facts["pool"].Single());

    [StagedFact]
    public void Without_its_own_liblapack_OpenBLAS_serves_through_its_Fortran_symbols()
    {
        // This LAPACKE could only run on the system's LAPACK, so it must be passed over.
        foreach (string file in Directory.GetFiles(StagedFactAttribute.Folder!))
            File.Copy(file, Path.Combine(_folder, Path.GetFileName(file)));
        File.Delete(Path.Combine(_folder, "liblapack.so.3"));
        var facts = Probe.Run(Probe.Describe, _folder).Facts;
        Assert.StartsWith("LAPACK on OpenBLAS 0.", facts["library"].Single());
        Assert.Contains(_folder, facts["library"].Single());
        Assert.Equal(Results, facts["results"].Single());
    }

    [StagedFact]
    public void The_libraries_stay_loaded_when_the_runtime_frees_the_handles_that_it_was_given()
    {
        var (exitCode, facts) = Probe.Run(Probe.LoseBindingRaces, "");
        Assert.Equal(0, exitCode);
        Assert.Equal(Results, facts["results"].Single());
    }

    [StagedFact]
    public void A_process_that_ends_during_a_call_keeps_its_exit_code() =>
        Assert.Equal(Probe.ChosenExitCode, Probe.Run(Probe.ExitDuringCall, "").ExitCode);

    [StagedFact]
    public void So_does_one_whose_calls_start_in_a_later_exit_handler() =>
        Assert.Equal(Probe.ChosenExitCode, Probe.Run(Probe.CallDuringExit, "").ExitCode);

    [Fact]
    public void None_turns_the_search_off() => AssertRefused("none", "FKC_OPENBLAS is none");

    [Fact]
    public void A_setting_that_names_no_library_is_reported_and_no_other_is_taken()
    {
        AssertRefused(_folder, "where there is no OpenBLAS");
        string file = Path.Combine(_folder, "libopenblas.so.0");
        AssertRefused(file, "where there is no OpenBLAS");
        File.WriteAllText(file, "Not a library.");
        AssertRefused(file, "does not load");
    }

    [CompilerFact]
    public void A_build_with_64_bit_integers_is_refused()
    {
        string library = MockWithConfig("OpenBLAS 0.3.21  USE64BITINT DYNAMIC_ARCH Haswell MAX_THREADS=64");
        AssertRefused(library, "64-bit integers");
    }

    [CompilerFact]
    public void A_build_without_LAPACK_is_refused() =>
        AssertRefused(MockWithConfig("OpenBLAS 0.3.21 NO_LAPACK Haswell MAX_THREADS=64"), "no function dsyevd_");

    private static void AssertRefused(string setting, string reason)
    {
        Lookup found = Lookup.Run(setting);
        Assert.Null(found.Library);
        Assert.Contains(reason, found.Reason);
    }

    private string MockWithConfig(string config)
    {
        string source = Path.Combine(_folder, "mock.c"), library = Path.Combine(_folder, "mock.so");
        File.WriteAllText(source, $$"""const char *openblas_get_config(void) { return "{{config}}"; }""");
        string[] arguments = ["-shared", "-fPIC", "-o", library, source];
        using Process compiler = Process.Start(CompilerFactAttribute.Compiler, arguments);
        compiler.WaitForExit();
        return library;
    }
}
