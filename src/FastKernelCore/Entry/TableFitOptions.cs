namespace FastKernelCore;

/// <summary>Options of the default fit of a <see cref="Table"/>. None is needed. Columns are given by name.</summary>
public sealed record TableFitOptions
{
    /// <summary>Default <see cref="Effort.Normal"/>.</summary>
    public Effort Effort { get; init; }

    /// <summary>The loss of a regression. Default <see cref="Loss.Squared"/>.</summary>
    public Loss Loss { get; init; }

    /// <summary>
    /// The most centers, which scoring time grows with. By default the fewest that follow the committee.
    /// </summary>
    public int? Centers { get; init; }

    /// <summary>Columns to leave out.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>Columns to take as categories, whatever they hold.</summary>
    public IReadOnlyList<string> Categorical { get; init; } = [];

    /// <summary>The column of row weights. It is no feature.</summary>
    public string? Weights { get; init; }

    /// <summary>
    /// The column that says which rows belong together, such as a patient's. Validation keeps them together.
    /// </summary>
    public string? Groups { get; init; }

    /// <inheritdoc cref="LsSvmOptions.Ordered"/>
    public bool Ordered { get; init; }

    /// <summary>
    /// A column of times or numbers. The stated error is then that of later rows than were fitted, and a regression's
    /// trend goes on beyond the training range if those rows prefer it. The fit takes twice as long.
    /// </summary>
    public string? Time { get; init; }

    /// <summary>
    /// Columns of numbers with which the answer never falls, or never rises, in any row. For a regression or two
    /// classes. Such a column adds a curve of its own to the answer, and interacts with no other.
    /// </summary>
    public IReadOnlyDictionary<string, Monotone>? Monotone { get; init; }

    /// <summary>What a miss of each class costs, by its name; 1 for a class that is not listed.</summary>
    public IReadOnlyDictionary<string, double>? ClassWeights { get; init; }

    /// <inheritdoc cref="LsSvmOptions.BalanceClasses"/>
    public bool BalanceClasses { get; init; }

    /// <inheritdoc cref="FitOptions.Seed"/>
    public int Seed { get; init; }

    /// <inheritdoc cref="FitOptions.Threads"/>
    public int Threads { get; init; }

    /// <inheritdoc cref="FitOptions.Progress"/>
    public IProgress<FitProgress>? Progress { get; init; }

    /// <summary>The fit's own options, for a target with these classes, or with none.</summary>
    internal LsSvmOptions Resolve(IReadOnlyList<string>? classes)
    {
        List<string> names = [.. classes ?? []];
        int LabelOf(string name)
        {
            if (!names.Contains(name))
                throw new ArgumentException($"There is a class weight for '{name}', which is no class of the target.");
            return names.IndexOf(name);
        }

        return new LsSvmOptions
        {
            Effort = Effort,
            Loss = Loss,
            Centers = Centers,
            Ordered = Ordered,
            Time = Time,
            Monotone = Monotone,
            ClassWeights = ClassWeights?.ToDictionary(entry => LabelOf(entry.Key), entry => entry.Value),
            BalanceClasses = BalanceClasses,
            Seed = Seed,
            Threads = Threads,
            Progress = Progress,
        }.Checked();
    }
}
