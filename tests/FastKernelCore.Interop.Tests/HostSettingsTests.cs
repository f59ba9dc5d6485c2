using System.Diagnostics;

namespace FastKernelCore.Interop.Tests;

public sealed class HostSettingsTests : IDisposable
{
    /// <summary>
    /// An OpenBLAS on the real OpenMP runtime, whose solver answers with the threads that it would use.
    /// </summary>
    private const string OpenMPBuild = """
        #include <omp.h>
        const char *openblas_get_config(void) { return "OpenBLAS 0.3.21 USE_OPENMP MAX_THREADS=64"; }
        const char *openblas_get_corename(void) { return "Mock"; }
        int openblas_get_parallel(void) { return 2; }
        int openblas_get_num_threads(void) { return omp_get_max_threads(); }
        void openblas_set_num_threads(int threads) { omp_set_num_threads(threads); }
        void dsyevd_(void) { }
        void dposv_(char *uplo, int *n, int *count, double *a, int *lda, double *b, int *ldb, int *info)
        {
            *b = omp_get_max_threads();
            *info = 0;
        }
        """;

    private readonly string _folder = Directory.CreateTempSubdirectory("fkc-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [CompilerFact]
    public void An_OpenMP_build_runs_on_one_thread_and_leaves_the_hosts_number_of_threads()
    {
        string source = Path.Combine(_folder, "mock.c"), library = Path.Combine(_folder, "mock.so");
        File.WriteAllText(source, OpenMPBuild);
        string[] arguments = ["-shared", "-fPIC", "-fopenmp", "-o", library, source];
        using (Process compiler = Process.Start(CompilerFactAttribute.Compiler, arguments))
            compiler.WaitForExit();
        var facts = Probe.Run(Probe.OpenMP, library).Facts;
        Assert.Equal(facts["cpus"].Single(), facts["default"].Single());
        Assert.Equal(("1", "3"), (facts["during"].Single(), facts["after"].Single()));
    }

    [StagedFact]
    public void A_host_that_shares_OpenBLAS_gets_its_threads_back() =>
        Assert.Equal("3", Probe.Run(Probe.Shared, "").Facts["after"].Single());

    [StagedFact]
    public void Only_a_file_that_is_known_to_be_free_of_OpenMP_counts_as_free()
    {
        string staged = Path.Combine(StagedFactAttribute.Folder!, "libopenblas.so.0");
        string cut = Path.Combine(_folder, "cut.so");
        File.WriteAllBytes(cut, File.ReadAllBytes(staged)[..1000]);
        Assert.False(SharedObject.MayUseOpenMP(staged));
        Assert.True(SharedObject.MayUseOpenMP(cut));
        Assert.True(SharedObject.MayUseOpenMP("libnowhere.so.0"));
    }
}
