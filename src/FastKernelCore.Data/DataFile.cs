namespace FastKernelCore.Data;

/// <summary>An open file of rows, to be read whole or in batches, any number of times.</summary>
/// <remarks>The cancellation token given on opening also ends every later pass.</remarks>
public abstract class DataFile : IRowSource, IDisposable
{
    private const int MaxBatchRows = 16_384;
    private const int MaxBatchBytes = 16 << 20;

    private protected DataFile(FileCells cells, Binding typed, IReadOnlyList<string> warnings)
    {
        Cells = cells;
        Typed = typed;
        Warnings = warnings;
    }

    /// <summary>How the file's columns become features.</summary>
    /// <exception cref="BadDataException">
    /// A training file has nothing but dates and text of too many values.
    /// </exception>
    public Schema Schema => Wide.Schema;

    /// <summary>The classes as they were typed, by label; <see langword="null"/> unless labels are read.</summary>
    /// <remarks>Allocates a copy. Labels that a model has no class for follow its own, as a pass meets them.</remarks>
    public IReadOnlyList<string>? ClassNames => Typed.Labels?.Names;

    /// <summary>What was skipped, filled in or guessed, one sentence each, for the user to see.</summary>
    /// <remarks>A <see cref="ScoringFile"/> completes them at the end of a pass.</remarks>
    public IReadOnlyList<string> Warnings { get; private protected set; }

    private protected FileCells Cells { get; }

    /// <summary>How the cells become typed columns.</summary>
    private protected Binding Typed { get; }

    /// <summary>How they become rows of features.</summary>
    private protected virtual Binding Wide => Typed;

    /// <summary>The rows that a pass will give at least.</summary>
    private protected virtual long KnownRows => 0;

    /// <summary>Reads every row into one new batch.</summary>
    /// <exception cref="BadDataException">The file has a fault, or has changed since it was opened.</exception>
    /// <exception cref="InsufficientMemoryException">
    /// The rows do not fit one array or the memory; read them in batches.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public RowBatch ReadAll()
    {
        RequireRoom(KnownRows);
        List<Dataset> parts = [];
        long rows = 0;
        foreach (Dataset part in Encode(Cells, Wide))
        {
            rows += part.Count;
            RequireRoom(rows);
            parts.Add(part);
        }
        var buffer = new BatchBuffer(Wide, (int)rows);
        foreach (Dataset part in parts)
            buffer.Add(part, 0);
        return buffer.Batch;
    }

    /// <summary>
    /// Starts a pass in batches of up to 16,384 rows or 16 MB. Each is parsed while the last is in use.
    /// </summary>
    /// <remarks>Two batches serve the whole pass, so a batch is valid only until the next is asked for.</remarks>
    /// <exception cref="BadDataException">The file has a fault, or has changed since it was opened.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IEnumerable<RowBatch> ReadBatches() => ReadAhead(Batches());

    /// <summary>Closes the file, and removes any temporary copy.</summary>
    public void Dispose()
    {
        Cells.Forget();
        Cells.Layout.Input.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Starts a pass over typed columns, in batches of bounded size that stay valid.</summary>
    internal IEnumerable<Dataset> ReadDatasets() => ReadAhead(Encode(Cells.Streamed(), Typed));

    /// <summary>Opens a file that then owns <paramref name="input"/>, or closes the input if that fails.</summary>
    internal static T Own<TInput, T>(TInput input, Func<TInput, T> open)
        where TInput : IDisposable
    {
        try
        {
            return open(input);
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>Ends a pass that gave so many rows, and these warnings.</summary>
    private protected abstract void Finish(Binding binding, long rows, List<string> warnings);

    /// <summary>One pass. It takes over the cells that opening kept, so that they do not crowd a fit.</summary>
    private protected IEnumerable<Dataset> Encode(FileCells cells, Binding binding)
    {
        if (cells != Cells)
            Cells.Forget();
        List<string> warnings = [];
        long rows = 0;
        foreach (Dataset part in new BlockEncoder(cells, binding).Encode(warnings))
        {
            rows += part.Count;
            yield return part;
        }
        Cells.Forget();
        Finish(binding, rows, warnings);
    }

    private void RequireRoom(long rows)
    {
        Int128 bytes = (Int128)rows * Wide.RowBytes;
        Int128 longestArray = (Int128)rows * Math.Max(Schema.Features, Wide.RegressionTargets);
        if (longestArray > Array.MaxLength || bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw new InsufficientMemoryException(
                $"{Cells.Layout.Input.Name}: {rows} rows of {Schema.Features} features "
                + $"take {bytes >> 20} MB, more than one table can hold here; IRowSource reads them in batches.");
        }
    }

    private IEnumerable<RowBatch> Batches()
    {
        int capacity = (int)Math.Clamp(MaxBatchBytes / Wide.RowBytes, 1, MaxBatchRows);
        BatchBuffer? current = null;
        BatchBuffer? spare = null;
        foreach (Dataset part in Encode(Cells.Streamed(), Wide))
        {
            for (int start = 0; start < part.Count;)
            {
                current ??= new BatchBuffer(Wide, capacity);
                start += current.Add(part, start);
                if (!current.IsFull)
                    continue;
                yield return current.Batch;
                (current, spare) = (spare, current);
                current?.Clear();
            }
        }
        if (current?.Count > 0)
            yield return current.Batch;
    }

    /// <summary>Makes each item while the one before is in use.</summary>
    private IEnumerable<T> ReadAhead<T>(IEnumerable<T> items)
    {
        using IEnumerator<T> pass = items.GetEnumerator();
        bool more = pass.MoveNext();
        while (more)
        {
            Cells.Layout.Input.Cancellation.ThrowIfCancellationRequested();
            T current = pass.Current;

            // A thread of its own, because a fit may keep every thread of the pool busy.
            Task<bool> parsing = Task.Factory.StartNew(
                pass.MoveNext, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            try
            {
                yield return current;
            }
            finally
            {
                // The pass must not be disposed while the thread is in it, even if the caller stops early.
                ((Task)parsing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            }
            more = parsing.GetAwaiter().GetResult();
        }
    }
}
