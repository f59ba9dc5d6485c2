namespace FastKernelCore;

/// <summary>The pass that sums a streamed fit's rows. Each rank sums its own, in the basis of rank 0.</summary>
internal static class SharedSums
{
    /// <summary>The sums of all rows, for rank 0 or a lone process. The caller releases them.</summary>
    public static NormalEquations Of(TrainingData data, NystromMap map, FitRun run)
    {
        (IRowSource source, _, RankShare? share) = data.Stream!;
        share?.Ranks.Announce(writer => WriteBasis(writer, data, map), run.Workers.Cancellation).Dispose();
        return Sum(source, share?.Rows ?? data.Rows, share?.Ranks, data.Encoding, data.Map, map, run);
    }

    /// <summary>What the other ranks do until rank 0 calls <see cref="Dismiss"/>.</summary>
    public static void Serve(IRowSource source, RankShare share, FitRun run)
    {
        while (true)
        {
            using BinaryReader order = share.Ranks.Announce(_ => { }, run.Workers.Cancellation);
            if (order.BaseStream.Length == 0)
                return;
            (TargetEncoding encoding, FeatureMap features, NystromMap map) = ReadBasis(order);
            Sum(source, share.Rows, share.Ranks, encoding, features, map, run).Release();
        }
    }

    public static void Dismiss(Ranks ranks, FitRun run) => ranks.Announce(_ => { }, run.Workers.Cancellation).Dispose();

    private static NormalEquations Sum(
        IRowSource source, long rows, Ranks? ranks, TargetEncoding encoding, FeatureMap features, NystromMap map,
        FitRun run)
    {
        var sums = NormalEquations.Pooled(map, encoding.Code, encoding.Targets, run.Memory.Arena);
        foreach (RowBatch batch in rows > 0 ? RowSample.Checked(source, run, "fitting", rows) : [])
            encoding.AddTo(sums, batch, features, run.Workers);
        if (ranks is not null)
            Reduce(sums, ranks, run.Workers.Cancellation);
        return sums;
    }

    /// <summary>Only the lower triangles travel.</summary>
    private static void Reduce(NormalEquations sums, Ranks ranks, CancellationToken cancellation)
    {
        int order = sums.Groups[0].Sums.Rows;
        double[] triangle = new double[(long)order * (order + 1) / 2];
        Span<double> PackedRow(int i) => triangle.AsSpan((int)((long)i * (i + 1) / 2), i + 1);

        foreach (Moments group in sums.Groups)
        {
            for (int i = 0; i < order; i++)
                group.Sums.Row(i)[..(i + 1)].CopyTo(PackedRow(i));
            ranks.Sum(triangle, cancellation);
            for (int i = 0; i < order; i++)
                PackedRow(i).CopyTo(group.Sums.Row(i));
        }
    }

    // The whitening is sent too: another CPU would round it differently, and the sums would not add up.
    private static void WriteBasis(BinaryWriter writer, TrainingData data, NystromMap map)
    {
        var basis = new TensorFile();
        basis.PutBasis(map.Packed.Kernel, data.Map, map.Centers);
        writer.WriteArray<byte>(Wire.Pack(bytes => basis.Write(bytes.BaseStream)));
        for (int i = 0; i < map.Rank; i++)
            writer.WriteArray<double>(map.Whitening.Row(i)[i..]);
        writer.WriteArray<double>(map.Origin);
        writer.WriteArray<double>(map.KernelOrigin);
        data.Encoding.Write(writer);
    }

    private static (TargetEncoding, FeatureMap, NystromMap) ReadBasis(BinaryReader reader)
    {
        using var stored = new MemoryStream(reader.ReadArray<byte>());
        (Kernel kernel, FeatureMap features, Rows centers) = TensorFile.Read(stored, basis => basis.GetBasis());
        var whitening = new Matrix(centers.Count, centers.Count);
        for (int i = 0; i < centers.Count; i++)
            reader.ReadArray<double>().CopyTo(whitening.Row(i)[i..]);
        var map = new NystromMap(
            kernel, centers, [.. Enumerable.Range(0, centers.Count)], whitening,
            reader.ReadArray<double>(), reader.ReadArray<double>());
        return (TargetEncoding.Read(reader), features, map);
    }
}
