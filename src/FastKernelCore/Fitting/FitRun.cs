namespace FastKernelCore;

/// <summary>The context of one fit: its threads, memory, seed, progress and the notes for its report.</summary>
/// <remarks>
/// Disposing it marks the fit's end. Without that, its large buffers stay until the next full collection.
/// </remarks>
internal sealed class FitRun : IDisposable
{
    private readonly IProgress<FitProgress>? _progress;
    private readonly List<string> _notes = [];

    public FitRun(FitOptions options, CancellationToken cancellation)
    {
        options.CheckShared();
        if (options.Centers < 1)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options), $"The number of centers must be at least 1, but is {options.Centers}.");
        }
        cancellation.ThrowIfCancellationRequested();
        Memory = new MemoryBudget { Arena = Arena.Open(Heap.Limit) };
        Workers = Workers.Create(options.Threads, cancellation) with { Memory = Memory };
        Seed = options.Seed;
        FeatureNames = options.FeatureNames;
        _progress = options.Progress;
    }

    /// <summary>They carry <see cref="Memory"/> along, and rent from its arena.</summary>
    public Workers Workers { get; }

    public MemoryBudget Memory { get; }

    /// <summary>What messages call the features, if they have names.</summary>
    public IReadOnlyList<string>? FeatureNames { get; }

    /// <summary>Whether NaN in a source's rows is a gap, rather than a fault.</summary>
    public bool AllowsGaps { get; init; }

    public int Seed { get; }

    public string[] Notes => [.. _notes.Distinct()];

    public void Note(string note) => _notes.Add(note);

    /// <summary>Says that the fit did less than it would have done with more memory.</summary>
    public void NoteShortMemory(string what) => Note($"{what}, since more would not fit in memory.");

    /// <summary>Forgets what was noted of an attempt that is given up.</summary>
    public void ResetNotes(IEnumerable<string> notes)
    {
        _notes.Clear();
        _notes.AddRange(notes);
    }

    public void Report(string stage, double fraction)
    {
        _progress?.Report(new FitProgress(stage, Math.Clamp(fraction, 0, 1)));
        Workers.Cancellation.ThrowIfCancellationRequested();
    }

    public void Dispose() => Memory.Arena.Close();
}
