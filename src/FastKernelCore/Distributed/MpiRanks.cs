using FastKernelCore.Interop;

namespace FastKernelCore;

/// <summary>The ranks of an MPI job.</summary>
/// <remarks>They meet before each exchange, so that none spins while another computes.</remarks>
internal sealed class MpiRanks : Ranks
{
    private readonly Mpi _mpi;

    private MpiRanks(Mpi mpi)
        : base(mpi.Rank, mpi.Size) => _mpi = mpi;

    public static MpiRanks Start() => new(Mpi.Start());

    public void Finish() => _mpi.Finish();

    protected override byte[] Broadcast(byte[] message, CancellationToken cancellation)
    {
        _mpi.Meet(cancellation);
        byte[] length = BitConverter.GetBytes(message.Length);
        _mpi.Broadcast(length);
        message = Own == 0 ? message : new byte[BitConverter.ToInt32(length)];
        _mpi.Broadcast(message);
        return message;
    }

    protected override void Gather(byte[] message, Action<byte[]> receive, CancellationToken cancellation)
    {
        _mpi.Meet(cancellation);
        byte[] length = BitConverter.GetBytes(message.Length);
        if (Own > 0)
        {
            _mpi.Send(length, to: 0);
            _mpi.Send(message, to: 0);
            return;
        }
        for (int rank = 1; rank < Count; rank++)
        {
            _mpi.Receive(length, rank);
            byte[] theirs = new byte[BitConverter.ToInt32(length)];
            _mpi.Receive(theirs, rank);
            receive(theirs);
        }
    }

    protected override void Reduce(double[] values, CancellationToken cancellation)
    {
        _mpi.Meet(cancellation);
        _mpi.Sum(values);
    }
}
