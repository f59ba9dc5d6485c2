namespace FastKernelCore;

/// <summary>
/// Options of <see cref="LsSvm"/>. Sigma, cost and the number of centers are tuned unless they are given.
/// </summary>
public sealed record LsSvmOptions : FitOptions
{
    /// <summary>The rule of <see cref="CanStream"/> in words.</summary>
    internal const string StreamNeeds = "needs LsSvmOptions.Method = FixedSize, the squared loss and the direct solver";

    /// <summary>
    /// Unset, a fit reduces a committee, unless another option rules that out. A kernel, its kind, a selector or a
    /// scaling selects <see cref="Learning.None"/>; the exact method, annealing or a number of folds
    /// <see cref="Learning.Metric"/>; and a cost, a coding or a solver <see cref="Learning.All"/>, which is the
    /// evidence search alone.
    /// </summary>
    public Learning? Learn { get; init; }

    /// <summary>How much time the default fit spends. Default <see cref="Effort.Normal"/>.</summary>
    public Effort Effort { get; init; }

    /// <summary>Default <see cref="LsSvmMethod.FixedSize"/>.</summary>
    public LsSvmMethod Method { get; init; }

    /// <summary>
    /// The fit minimises ‖w‖² + cost × Σ weight × loss. This is the papers' γ and 1 / alpha of ridge
    /// regression, and it plays the part of LIBSVM's C.
    /// </summary>
    public double? Cost { get; init; }

    /// <summary>Default <see cref="Coding.OneVersusOne"/>.</summary>
    public Coding Coding { get; init; }

    /// <summary>Default <see cref="TuningSearch.Path"/>.</summary>
    public TuningSearch Search { get; init; }

    /// <summary>
    /// The folds of cross-validation, from 2 on. By default leave-one-out for the path search, and 10 for annealing.
    /// </summary>
    public int? Folds { get; init; }

    /// <summary>
    /// Default <see cref="Loss.Squared"/>. The default fit takes it for a regression; classes get the log loss.
    /// </summary>
    public Loss Loss { get; init; }

    /// <summary>Default <see cref="Solver.Automatic"/>.</summary>
    public Solver Solver { get; init; }

    /// <summary>
    /// Conjugate gradients stop once the fitted values are estimated to lie within this share of the model's own
    /// training error from the direct solution. Default 0.003.
    /// </summary>
    public double SolverTolerance { get; init; } = 0.003;

    /// <summary>
    /// One weight per row, not negative; empty gives each row the weight 1. A source gives its own in its batches.
    /// </summary>
    /// <remarks>
    /// Each is at most 10⁵⁰, and their sum at least 10⁻⁵⁰. The scaling of features counts every row alike.
    /// </remarks>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>
    /// A positive factor on the weights of the rows with each label; 1 for a label that is not listed.
    /// </summary>
    public IReadOnlyDictionary<int, double>? ClassWeights { get; init; }

    /// <summary>Gives every class the same total weight, before <see cref="ClassWeights"/>.</summary>
    public bool BalanceClasses { get; init; }

    /// <summary>The names of the classes, indexed by label. By default each class is named by its label.</summary>
    public IReadOnlyList<string>? ClassNames { get; init; }

    /// <summary>
    /// One key per row, or empty. Validation keeps the rows that share a key together, for a model that will meet new
    /// groups: other patients, shops or days. A source gives its own in its batches.
    /// </summary>
    public ReadOnlyMemory<long> Groups { get; init; }

    /// <summary>
    /// Whether neighbouring rows are alike, as in a time series. Validation then holds out stretches of rows.
    /// </summary>
    public bool Ordered { get; init; }

    /// <summary>
    /// The arithmetic of scoring; default double. For single, a fit that chooses its own cost keeps its coefficients so
    /// small that rounding adds less than 1% to the model's error.
    /// </summary>
    public Precision Precision { get; init; }

    /// <summary>
    /// The default fit's constants, where a benchmark varies them. Their type lies in a later folder.
    /// </summary>
    internal object? Settings { get; init; }

    /// <summary>The column by which validation holds out the latest rows.</summary>
    internal string? Time { get; init; }

    /// <summary>The columns with which the answer may move only one way.</summary>
    internal IReadOnlyDictionary<string, Monotone>? Monotone { get; init; }

    /// <summary>Whether these options leave the fit to be the default one.</summary>
    internal bool UsesCommittee =>
        this is { Learn: null, Learns: Learning.All }
        && this is { Cost: null, Coding: Coding.OneVersusOne, Solver: Solver.Automatic };

    /// <summary>Whether they ask for what only the default fit does.</summary>
    internal bool NeedsCommittee => Loss.HasLogLink() || Time is not null || Monotone is { Count: > 0 };

    /// <summary>The highest cost that tuning may choose.</summary>
    internal double? MaxCost { get; init; }

    /// <summary>For tuning's <see cref="RidgedMap"/>.</summary>
    internal double Jitter { get; init; }

    /// <summary><see cref="Learn"/>, or what the other options imply.</summary>
    internal Learning Learns => this switch
    {
        { Learn: Learning given } => given,
        { GivenKind: not null } or { Selector: not null } or { Scaling: not null } => Learning.None,
        { Method: LsSvmMethod.Exact } or { Search: TuningSearch.Annealing } or { Folds: not null } => Learning.Metric,
        _ => Learning.All,
    };

    /// <summary>Whether there is something to choose on any table, so that the fit is validated.</summary>
    internal bool IsSureToSearch => Cost is null || Learns == Learning.All || LeavesSigmaOpen || LeavesCentersOpen;

    /// <summary>Whether the fit can do without all rows in memory.</summary>
    internal bool CanStream => UsesCommittee
        || (Method != LsSvmMethod.Exact && Loss == Loss.Squared && Solver != Solver.ConjugateGradients);

    private bool LeavesSigmaOpen => Kernel is null && KernelKind.IsRadial();

    private bool LeavesCentersOpen => GivenKind != KernelKind.Linear
        && this is { Method: LsSvmMethod.FixedSize, Centers: null, Selector: null or { FixesCount: false } };

    /// <summary>
    /// The unit vectors span a linear kernel's whole feature space, so as centers they give the exact model.
    /// </summary>
    internal bool UsesAxes(int features) => features <= 2000
        && this is { Method: LsSvmMethod.FixedSize, Centers: null, Selector: null }
        && GivenKind == KernelKind.Linear;

    internal LsSvmOptions Checked()
    {
        Guard.Positive(Cost ?? 1, nameof(Cost));
        Guard.Positive(1 / (Cost ?? 1), "1 / Cost");
        Guard.Positive(SolverTolerance, nameof(SolverTolerance));
        if (Folds < 2)
            throw new ArgumentException($"Cross-validation needs at least 2 folds, not {Folds}.");
        bool named = Enum.IsDefined(Method) && Enum.IsDefined(Coding) && Enum.IsDefined(Search);
        if (!(named && Enum.IsDefined(Loss) && Enum.IsDefined(Solver) && Enum.IsDefined(Precision)))
        {
            throw new ArgumentException(
                "The method, coding, search, loss, solver or precision is not one of the named values.");
        }
        if (!Enum.IsDefined(Effort))
            throw new ArgumentException($"There is no effort {Effort}.");
        if (!Enum.IsDefined(Learns))
            throw new ArgumentException($"There is no way of learning {Learn}.");
        if (Conflict() is string conflict)
            throw new ArgumentException(conflict);
        return this;
    }

    /// <summary>
    /// Why these options do not go together, if they do not. It takes no data, so fkc asks before it reads.
    /// </summary>
    internal string? Conflict()
    {
        const string NotExact = "does not apply to LsSvmOptions.Method = Exact, which solves for every row at once.";
        const string OwnSearch = "needs LsSvmOptions.Learn = Metric|None: learning the centers is a search of its own.";
        const string OnlyDefault =
            "belongs to the default fit, which the other options rule out. Leave out the kernel, "
            + "cost, coding, solver, selector, scaling, method, folds and way of learning.";
        bool exact = Method == LsSvmMethod.Exact;
        return this switch
        {
            { UsesCommittee: false, Effort: not Effort.Normal } => $"LsSvmOptions.Effort {OnlyDefault}",
            { UsesCommittee: false, Time: not null } => $"TableFitOptions.Time {OnlyDefault}",
            { UsesCommittee: false, Monotone.Count: > 0 } => $"TableFitOptions.Monotone {OnlyDefault}",
            { UsesCommittee: false, NeedsCommittee: true } => $"LsSvmOptions.Loss = {Loss} {OnlyDefault}",
            { Centers: not null } when exact => $"FitOptions.Centers {NotExact}",
            { Selector: not null } when exact => $"A choice of centers (FitOptions.Selector) {NotExact}",
            { Solver: Solver.ConjugateGradients } when exact => $"LsSvmOptions.Solver = ConjugateGradients {NotExact}",
            { Learns: not Learning.None } when GivenKind?.IsRadial() == false =>
                $"LsSvmOptions.Learn needs a Gaussian, Laplacian or Matérn kernel, not {GivenKind}.",
            { Learns: Learning.All } when exact =>
                "LsSvmOptions.Method = Exact has no centers to move; it takes LsSvmOptions.Learn = Metric.",
            { Learns: Learning.All, Search: TuningSearch.Annealing } => $"LsSvmOptions.Search = Annealing {OwnSearch}",
            { Learns: Learning.All, Folds: not null } => $"LsSvmOptions.Folds {OwnSearch}",
            _ => null,
        };
    }
}
