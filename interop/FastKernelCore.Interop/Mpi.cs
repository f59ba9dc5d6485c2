using System.Diagnostics;

namespace FastKernelCore.Interop;

/// <summary>
/// The ranks of a job, through an MPI library with MPICH's binary interface. For the thread that starts it.
/// </summary>
/// <remarks>MPI's default error handler stays in place: it prints the cause and ends every rank.</remarks>
internal sealed unsafe class Mpi
{
    private const string Variable = "FKC_MPI";
    private const string Install =
        "Install MPICH (on Debian or Ubuntu: apt install mpich) and start the job with its launcher, mpirun.mpich. "
        + "Intel MPI, MVAPICH and Cray MPICH have the same binary interface; Open MPI and Microsoft MPI do not.";

    // From MPICH's mpi.h. These values are part of its binary interface.
    private const int World = 0x44000000, Byte = 0x4c00010d, Double = 0x4c00080b, Plus = 0x58000003, Serialized = 2;
    private const nint InPlace = -1, NoStatus = 1;

    private static readonly string[] Names = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];
    private static int _started;

    private readonly nint _library;
    private volatile bool _finished;

    private Mpi(nint library)
    {
        _library = library;
        int provided, rank, size;
        var init = (delegate* unmanaged<nint, nint, int, int*, int>)Function("MPI_Init_thread");
        Check(init(0, 0, Serialized, &provided));
        Check(((delegate* unmanaged<int, int*, int>)Function("MPI_Comm_rank"))(World, &rank));
        Check(((delegate* unmanaged<int, int*, int>)Function("MPI_Comm_size"))(World, &size));
        Rank = rank;
        Size = size;
        AppDomain.CurrentDomain.ProcessExit += (_, _) => AbortIfUnfinished();
    }

    public int Rank { get; }

    public int Size { get; }

    /// <summary>Joins the job. A process that then ends without <see cref="Finish"/> ends every rank.</summary>
    public static Mpi Start()
    {
        MpiLauncher? launcher = MpiLauncher.OfAnyKind();
        if (launcher is { IsOpenMpi: true })
            throw new NotSupportedException($"This job was started by Open MPI's launcher. {Install}");
        KeepUcxFromSignals();
        nint library = Load();
        if (Interlocked.Exchange(ref _started, 1) == 1)
            throw new InvalidOperationException("A process can start MPI only once.");
        var mpi = new Mpi(library);
        if (launcher is null || mpi.Size > 1)
            return mpi;
        mpi.Finish();
        string started = $"The launcher started several processes ({launcher.Variable} says so)";
        throw new NotSupportedException($"{started}, but MPI finds each alone. {Install}");
    }

    /// <summary>
    /// Waits for every rank. A blocking call would spin, and take a core from a rank that still works.
    /// </summary>
    public void Meet(CancellationToken cancellation)
    {
        var test = (delegate* unmanaged<int*, int*, nint, int>)Function("MPI_Test");
        int request, done = 0;
        Check(((delegate* unmanaged<int, int*, int>)Function("MPI_Ibarrier"))(World, &request));
        long start = Stopwatch.GetTimestamp();
        while (done == 0)
        {
            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(Stopwatch.GetElapsedTime(start).TotalMilliseconds < 2 ? 0 : 1);
            Check(test(&request, &done, NoStatus));
        }
    }

    /// <summary>Fills <paramref name="bytes"/> with those of rank 0.</summary>
    public void Broadcast(Span<byte> bytes)
    {
        var broadcast = (delegate* unmanaged<byte*, int, int, int, int, int>)Function("MPI_Bcast");
        fixed (byte* start = bytes)
            Check(broadcast(start, bytes.Length, Byte, 0, World));
    }

    public void Send(ReadOnlySpan<byte> bytes, int to)
    {
        var send = (delegate* unmanaged<byte*, int, int, int, int, int, int>)Function("MPI_Send");
        fixed (byte* start = bytes)
            Check(send(start, bytes.Length, Byte, to, 0, World));
    }

    public void Receive(Span<byte> bytes, int from)
    {
        var receive = (delegate* unmanaged<byte*, int, int, int, int, int, nint, int>)Function("MPI_Recv");
        fixed (byte* start = bytes)
            Check(receive(start, bytes.Length, Byte, from, 0, World, NoStatus));
    }

    /// <summary>Adds the values of every other rank to those of rank 0.</summary>
    public void Sum(Span<double> values)
    {
        var reduce = (delegate* unmanaged<nint, nint, int, int, int, int, int, int>)Function("MPI_Reduce");
        fixed (double* start = values)
        {
            nint sent = Rank == 0 ? InPlace : (nint)start;
            nint received = Rank == 0 ? (nint)start : 0;
            Check(reduce(sent, received, values.Length, Double, Plus, 0, World));
        }
    }

    public void Finish()
    {
        if (_finished)
            return;
        Meet(CancellationToken.None);
        Check(((delegate* unmanaged<int>)Function("MPI_Finalize"))());
        _finished = true;
    }

    /// <summary>
    /// UCX, which MPICH may load, takes SIGSEGV and SIGFPE.
    /// .NET needs those to throw for a null reference or a division by zero.
    /// .NET's own copy of the environment is not the one that native code reads.
    /// </summary>
    private static void KeepUcxFromSignals()
    {
        var setVariable = (delegate* unmanaged<byte*, byte*, int, int>)Loader.FromProcess("setenv");
        if (setVariable is null)
            return;
        fixed (byte* name = "UCX_ERROR_SIGNALS"u8, empty = "\0"u8)
            _ = setVariable(name, empty, 0);
    }

    private static nint Load()
    {
        string? given = Environment.GetEnvironmentVariable(Variable);
        string[] names = string.IsNullOrEmpty(given) ? Names : [given];

        // An old Open MPI has one of these names too.
        static bool Suits(nint library) =>
            Loader.Export(library, "MPI_Ibarrier") != 0 && Loader.Export(library, "ompi_mpi_comm_world") == 0;
        nint found = names.Select(Loader.TryLoad).FirstOrDefault(Suits);
        if (found != 0)
            return found;
        string fault = $"No MPICH library was found as {string.Join(" or ", names)}.";
        throw new NotSupportedException($"{fault} {Install} {Variable} can name the library's file.");
    }

    private static void Check(int code)
    {
        if (code != 0)
            throw new IOException($"MPI failed with error code {code}.");
    }

    private nint Function(string name)
    {
        if (_finished)
            throw new InvalidOperationException("The MPI job has finished.");
        nint address = Loader.Export(_library, name);
        return address != 0 ? address : throw new NotSupportedException($"The MPI library lacks {name}. {Install}");
    }

    private void AbortIfUnfinished()
    {
        if (_finished || Size == 1)
            return;

        // The launcher drops what it has not yet passed on, and this process's last words are the cause.
        Thread.Sleep(200);
        var abort = (delegate* unmanaged<int, int, int>)Function("MPI_Abort");
        _ = abort(World, Environment.ExitCode is 0 ? 1 : Environment.ExitCode);
    }
}
