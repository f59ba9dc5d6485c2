namespace FastKernelCore;

/// <summary>What one fit carries along: its threads, seed, progress and the notes for its report.</summary>
internal sealed class FitRun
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
        (Workers, Seed, _progress) = (Workers.Create(options.Threads, cancellation), options.Seed, options.Progress);
    }

    public Workers Workers { get; }

    public int Seed { get; }

    public string[] Notes => [.. _notes.Distinct()];

    public void Note(string note) => _notes.Add(note);

    public void Report(string stage, double fraction)
    {
        _progress?.Report(new FitProgress(stage, Math.Clamp(fraction, 0, 1)));
        Workers.Cancellation.ThrowIfCancellationRequested();
    }
}
