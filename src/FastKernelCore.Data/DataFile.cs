namespace FastKernelCore.Data;

/// <summary>An open file of rows, to be read whole or in batches, any number of times.</summary>
/// <remarks>The cancellation token given on opening also ends every later pass.</remarks>
public abstract class DataFile : IRowSource, IDisposable
{
    private const int MostBatchRows = 16_384;
    private const int MostBatchBytes = 16 << 20;

    private protected DataFile(Binding binding, IReadOnlyList<string> warnings)
    {
        Binding = binding;
        Warnings = warnings;
    }

    /// <summary>How the file's columns become features.</summary>
    public Schema Schema => Binding.Schema;

    /// <summary>The classes as they were typed, indexed by label; <see langword="null"/> unless labels are read.</summary>
    /// <remarks>Allocates a copy. Labels that a model has no class for follow its own, as a pass meets them.</remarks>
    public IReadOnlyList<string>? ClassNames => Binding.Labels?.Names;

    /// <summary>What was skipped, filled in or guessed, one sentence each, for the user to see.</summary>
    /// <remarks>A <see cref="ScoringFile"/> completes them at the end of a pass.</remarks>
    public IReadOnlyList<string> Warnings { get; private protected set; }

    private protected Binding Binding { get; }

    /// <summary>Reads every row into one new batch.</summary>
    /// <exception cref="BadDataException">The file has a fault, or has changed since it was opened.</exception>
    /// <exception cref="InsufficientMemoryException">
    /// The rows do not fit one array or the memory; read them in batches.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public RowBatch ReadAll()
    {
        long rows = CountRows(), memory = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if ((Int128)rows * Math.Max(Schema.Features, Binding.RegressionTargets) > Array.MaxLength
            || rows * Binding.RowBytes > memory)
        {
            throw new InsufficientMemoryException($"{Binding.Layout.Input.Name}: {rows} rows of {Schema.Features} features take "
                + $"{(Int128)rows * Binding.RowBytes >> 20} MB, more than one table can hold here; IRowSource reads "
                + "them in batches.");
        }
        using var encoder = new RowEncoder(Binding);
        var buffer = new BatchBuffer(Binding, (int)rows);
        encoder.Fill(buffer);
        encoder.Fill(new BatchBuffer(Binding, 1));
        Finish(encoder);
        return encoder.Rows == rows ? buffer.Batch : throw Changed();
    }

    /// <summary>Starts a pass in batches of up to 16,384 rows or 16 MB. Each is parsed while the one before is in use.</summary>
    /// <remarks>Allocates two batches for the whole pass, so a batch is valid only until the next is asked for.</remarks>
    /// <exception cref="BadDataException">The file has a fault, or has changed since it was opened.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IEnumerable<RowBatch> ReadBatches() => ReadBatches(Binding);

    /// <summary>Starts a pass over typed columns, in batches of bounded size that stay valid.</summary>
    internal IEnumerable<Dataset> ReadDatasets() => ReadBatches(TypedBinding).Select(batch => Join([batch], batch.Rows.Count));

    private protected virtual Binding TypedBinding => Binding with { IsCompact = true };

    private protected Dataset Join(IEnumerable<RowBatch> batches, int rows)
    {
        Schema schema = TypedBinding.Schema;
        var inputs = new InputBuilder(schema, rows, sparse: Binding.Layout.Format == DataFormat.LibSvm);
        List<int> labels = [];
        List<double> targets = [], weights = [];
        List<long> groups = [];
        foreach (RowBatch batch in batches)
        {
            inputs.Add(batch.Rows);
            labels.AddRange(batch.Labels.Span);
            targets.AddRange(batch.Targets.Span);
            weights.AddRange(batch.Weights.Span);
            groups.AddRange(batch.Groups.Span);
        }
        return new Dataset(schema, inputs.Build())
        {
            Labels = labels.ToArray(),
            ClassNames = ClassNames,
            Targets = targets.ToArray(),
            Weights = weights.ToArray(),
            Groups = groups.ToArray(),
        };
    }

    private protected IEnumerable<RowBatch> ReadBatches(Binding binding)
    {
        int capacity = (int)Math.Clamp(MostBatchBytes / binding.RowBytes, 1, MostBatchRows);
        using var encoder = new RowEncoder(binding);
        BatchBuffer current = new(binding, capacity);
        BatchBuffer? spare = null;
        encoder.Fill(current);
        while (current.Count == capacity)
        {
            BatchBuffer next = spare ?? new BatchBuffer(binding, capacity);

            // A thread of its own, because a fit may keep every thread of the pool busy.
            Task parsing = Task.Factory.StartNew(
                () => encoder.Fill(next), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            try
            {
                yield return Checked(current);
            }
            finally
            {
                parsing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            }
            parsing.GetAwaiter().GetResult();
            (current, spare) = (next, current);
        }
        Finish(encoder);
        if (current.Count > 0)
            yield return Checked(current);
    }

    /// <summary>Closes the file, and removes any temporary copy.</summary>
    public void Dispose()
    {
        Binding.Layout.Input.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static T Own<TInput, T>(TInput input, Func<TInput, T> open)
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

    private protected abstract long CountRows();

    private protected abstract void Finish(RowEncoder encoder);

    private protected BadDataException Changed() => Binding.Layout.Input.Error("the file changed while it was being read.");

    private RowBatch Checked(BatchBuffer buffer)
    {
        Binding.Layout.Input.Cancellation.ThrowIfCancellationRequested();
        return buffer.Batch;
    }
}
