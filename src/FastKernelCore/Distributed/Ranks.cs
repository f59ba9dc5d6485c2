namespace FastKernelCore;

/// <summary>The processes that share a fit. All call the same methods in the same order, and rank 0 leads.</summary>
internal abstract class Ranks(int own, int count)
{
    public int Own { get; } = own;

    public int Count { get; } = count;

    /// <summary>On rank 0: the bytes that all ranks have sent, with a broadcast counted once for each receiver.</summary>
    public long BytesSent { get; private set; }

    /// <summary>What rank 0 writes, for every rank to read. The others' <paramref name="write"/> is not called.</summary>
    public BinaryReader Announce(Action<BinaryWriter> write, CancellationToken cancellation)
    {
        byte[] message = Broadcast(Own == 0 ? Wire.Pack(write) : [], cancellation);
        BytesSent += (Count - 1L) * message.Length;
        return Wire.Unpack(message);
    }

    /// <summary>Rank 0 absorbs the findings of the others, in their order and one at a time.</summary>
    public void Collect(IMergeable findings, CancellationToken cancellation) =>
        Gather(Own == 0 ? [] : Wire.Pack(findings.Write), cancellation: cancellation, receive: message =>
        {
            BytesSent += message.Length;
            using BinaryReader reader = Wire.Unpack(message);
            findings.Absorb(reader);
        });

    /// <summary>The findings of all ranks, on every rank. <paramref name="empty"/> holds those of no rows.</summary>
    public T Agree<T>(T findings, T empty, CancellationToken cancellation)
        where T : IMergeable
    {
        Collect(findings, cancellation);
        using BinaryReader all = Announce(findings.Write, cancellation);
        empty.Absorb(all);
        return empty;
    }

    /// <summary>Adds the others' values to those of rank 0.</summary>
    public void Sum(double[] values, CancellationToken cancellation)
    {
        Reduce(values, cancellation);
        BytesSent += (Count - 1L) * values.Length * sizeof(double);
    }

    protected abstract byte[] Broadcast(byte[] message, CancellationToken cancellation);

    /// <summary>On rank 0, <paramref name="receive"/> gets the message of rank 1, then that of rank 2, and so on.</summary>
    protected abstract void Gather(byte[] message, Action<byte[]> receive, CancellationToken cancellation);

    protected abstract void Reduce(double[] values, CancellationToken cancellation);
}

/// <summary>One rank's part of a table. The rows of rank 0 come first, then those of rank 1, and so on.</summary>
/// <param name="Ranks">Those who hold the table.</param>
/// <param name="FirstRow">The number of rows before this part.</param>
/// <param name="Rows">The rows in it; there may be none.</param>
internal sealed record RankShare(Ranks Ranks, long FirstRow, long Rows);
