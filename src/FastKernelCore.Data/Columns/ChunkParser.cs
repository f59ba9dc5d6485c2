using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Parses a large file of delimited text in parts, on all cores.</summary>
/// <remarks>
/// Each part starts after a line end, which may turn out to lie in quotes. That, a fault, and whatever else depends
/// on the rows before are left to a pass in sequence, so both ways give the same cells and the same errors.
/// </remarks>
internal sealed class ChunkParser(Layout layout, SummaryRows? summaries, IReadOnlySet<int> asText, TextProbe? probe)
{
    private const int MinChunkBytes = 1 << 20, ChunksPerThread = 2;
    private long _bytesLeft;

    /// <summary>
    /// Null if the file must be read in sequence, or its cells take more than <paramref name="maxBytes"/>.
    /// </summary>
    public ParsedFile? Parse(int threads, long maxBytes)
    {
        if (layout is not { Input: Input { IsPlainText: true } input, Dialect: Dialect dialect })
            return null;
        if (input.Length > maxBytes)
            return null;
        var workers = Workers.Create(threads, input.Cancellation);
        int count = (int)Math.Min(ChunksPerThread * workers.Threads, input.Length / MinChunkBytes);
        if (count < 2 || Starts(input, count) is not long[] starts)
            return null;
        _bytesLeft = maxBytes;
        var chunks = new Chunk?[count];
        dialect = dialect with { Width = layout.Width };
        workers.For(count, i => chunks[i] = Parse(input, dialect, starts[i], starts[i + 1]));
        if (Array.Exists(chunks, chunk => chunk is null))
            return null;
        bool headerLiesInFirstChunk = chunks[0]!.Reader.Lines.LinesRead >= dialect.FirstLine;
        if (!headerLiesInFirstChunk)
            return null;
        bool mayHaveSummaries = Array.Exists(chunks, chunk => chunk!.HasLabel)
            || Array.FindLast(chunks, chunk => chunk!.Blocks.Count > 0) is { EndsLikeSummary: true };
        return mayHaveSummaries && summaries!.Any() ? null : Join(chunks!);
    }

    /// <summary>Where each part starts, and then the end; null if a line is too long to find its end.</summary>
    private static long[]? Starts(Input input, int count)
    {
        long[] starts = new long[count + 1];
        byte[] buffer = new byte[MinChunkBytes / 16];
        for (int i = 1; i < count; i++)
        {
            long near = input.Length / count * i;
            using Stream text = input.OpenText(near);
            int lineEnd = buffer.AsSpan(0, input.Fill(text, buffer)).IndexOf((byte)'\n');
            if (lineEnd < 0)
                return null;
            starts[i] = near + lineEnd + 1;
        }
        starts[^1] = long.MaxValue;
        return starts;
    }

    private static ParsedFile Join(Chunk[] chunks)
    {
        long linesBefore = chunks[0].Reader.Lines.LinesRead;
        foreach (Chunk chunk in chunks.Skip(1))
        {
            foreach (CellBlock block in chunk.Blocks)
            {
                foreach (ref long line in block.Lines.AsSpan())
                    line += linesBefore;
            }
            linesBefore += chunk.Reader.Lines.LinesRead;
            chunks[0].Reader.Absorb(chunk.Reader);
        }
        var parsed = new ParsedFile([.. chunks.SelectMany(chunk => chunk.Blocks)], []);
        chunks[0].Reader.Report(parsed.Warnings);
        return parsed;
    }

    private Chunk? Parse(Input input, Dialect dialect, long start, long end)
    {
        if (start > 0)
            dialect = dialect with { FirstLine = 0 };
        using var reader = new DelimitedReader(input, dialect, start, end);
        var chunk = new Chunk(reader);
        try
        {
            if (Fill(chunk) && !reader.HasMetMarks && (end == long.MaxValue || reader.Lines.Position == end))
                return chunk;
        }
        catch (BadDataException)
        {
            // The pass in sequence knows the line, or finds that this part began in quotes.
        }

        // With no bytes left, the other parts stop too.
        Volatile.Write(ref _bytesLeft, -1);
        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fill(Chunk chunk)
    {
        var builder = new BlockBuilder(layout, asText, probe);
        while (chunk.Reader.Read())
        {
            SummaryRows.Sign sign = summaries?.SignOf(chunk.Reader) ?? SummaryRows.Sign.None;
            if (sign == SummaryRows.Sign.Header)
                return false;
            chunk.HasLabel |= sign is SummaryRows.Sign.Label or SummaryRows.Sign.PartOfLabel;
            chunk.EndsLikeSummary = sign != SummaryRows.Sign.None;
            builder.Add(chunk.Reader);
            if (builder.IsFull && !Keep(chunk, builder.Take()))
                return false;
        }
        return builder.Count == 0 || Keep(chunk, builder.Take());
    }

    private bool Keep(Chunk chunk, CellBlock block)
    {
        chunk.Blocks.Add(block);
        return Interlocked.Add(ref _bytesLeft, -block.Bytes) >= 0;
    }

    private sealed record Chunk(DelimitedReader Reader)
    {
        public List<CellBlock> Blocks { get; } = [];

        /// <summary>Whether a row is labelled like a total.</summary>
        public bool HasLabel { get; set; }

        /// <summary>Whether the last row looks like a total or a note.</summary>
        public bool EndsLikeSummary { get; set; }
    }
}
