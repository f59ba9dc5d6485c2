namespace FastKernelCore;

/// <summary>The processes that share a fit. All call the same methods in the same order, and rank 0 leads.</summary>
internal abstract class Ranks(int own, int count)
{
    /// <summary>The rank of this process.</summary>
    public int Own { get; } = own;

    public int Count { get; } = count;

    /// <summary>On rank 0: the bytes that all ranks have sent. A broadcast counts once for each receiver.</summary>
    public long BytesSent { get; private set; }

    /// <summary>What rank 0 writes, for every rank to read. Only rank 0 calls <paramref name="write"/>.</summary>
    public BinaryReader Announce(Action<BinaryWriter> write, CancellationToken cancellation)
    {
        byte[] message = Broadcast(Own == 0 ? Wire.Pack(write) : [], cancellation);
        BytesSent += (Count - 1L) * message.Length;
        return Wire.Unpack(message);
    }

    /// <summary>Rank 0 absorbs the findings of the others, in their order and one at a time.</summary>
    public void Collect(IMergeable findings, CancellationToken cancellation)
    {
        void Absorb(byte[] message)
        {
            BytesSent += message.Length;
            using BinaryReader reader = Wire.Unpack(message);
            findings.Absorb(reader);
        }

        Gather(Own == 0 ? [] : Wire.Pack(findings.Write), Absorb, cancellation);
    }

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

    /// <summary>On rank 0, <paramref name="receive"/> gets the other ranks' messages in their order.</summary>
    protected abstract void Gather(byte[] message, Action<byte[]> receive, CancellationToken cancellation);

    protected abstract void Reduce(double[] values, CancellationToken cancellation);
}
