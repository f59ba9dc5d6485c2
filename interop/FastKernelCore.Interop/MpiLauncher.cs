using System.Globalization;

namespace FastKernelCore.Interop;

/// <summary>What the launcher of an MPI job has told this process through its environment.</summary>
/// <param name="Variable">The variable that said so.</param>
/// <param name="Ranks">The processes that it started; null if it does not tell.</param>
internal sealed record MpiLauncher(string Variable, int? Ranks)
{
    private const string OpenMpi = "OMPI_COMM_WORLD_SIZE";

    public bool IsOpenMpi => Variable == OpenMpi;

    /// <summary>An mpirun that has started several processes, or null.</summary>
    public static MpiLauncher? OfSeveral() =>
        Read(OpenMpi) ?? Read("PMI_SIZE") ?? Read("MV2_COMM_WORLD_SIZE") ?? ByPort();

    /// <summary>The same, or a scheduler, whose tasks often work apart. PMIx tells only a process's own rank.</summary>
    public static MpiLauncher? OfAnyKind() => OfSeveral() ?? Read("SLURM_STEP_NUM_TASKS") ?? Read("PMIX_RANK", plus: 1);

    /// <summary>With -pmi-port, MPICH tells only a process's own number, and how many share its machine.</summary>
    private static MpiLauncher? ByPort()
    {
        const string Port = "PMI_PORT";
        bool areSeveral = (Read("MPI_LOCALNRANKS") ?? Read("PMI_ID", plus: 1)) is not null;
        return areSeveral && Environment.GetEnvironmentVariable(Port) is not null ? new MpiLauncher(Port, null) : null;
    }

    /// <summary>The launcher, if a variable tells of several ranks. One that holds a rank needs 1 added.</summary>
    private static MpiLauncher? Read(string variable, int plus = 0)
    {
        string? text = Environment.GetEnvironmentVariable(variable);
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out int value))
            return null;
        int ranks = value + plus;
        return ranks > 1 ? new MpiLauncher(variable, ranks) : null;
    }
}
