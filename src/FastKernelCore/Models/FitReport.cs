namespace FastKernelCore;

/// <summary>
/// How a model was fitted. It is saved with the model, and holds no time, so equal fits give equal files.
/// </summary>
public sealed record FitReport
{
    /// <summary>The method, by its name on the command line.</summary>
    public string Method { get; init; } = "";

    /// <summary>How much was learned besides the coefficients.</summary>
    public Learning Learned { get; init; }

    /// <summary>The number of training rows.</summary>
    public long Rows { get; init; }

    /// <summary>The rows that the axes were computed from, for the methods that keep only some (apca, akpca).</summary>
    public int? RowsUsed { get; init; }

    /// <summary>
    /// The selector, by its name on the command line; <see langword="null"/> where the method takes none.
    /// </summary>
    public string? Selector { get; init; }

    /// <summary>
    /// For each center, the training row that it is, counted from 0, or −1. Empty if no center is known to be a row.
    /// </summary>
    public IReadOnlyList<int> CenterRows { get; init; } = [];

    /// <summary>The centers' weights, for the methods that weigh them; otherwise empty.</summary>
    public IReadOnlyList<double> CenterWeights { get; init; } = [];

    /// <summary>The numerical rank of the centers' kernel matrix, where the method finds it.</summary>
    public int? Rank { get; init; }

    /// <summary>
    /// The share of the kernel matrix's trace that the centers do not span, where the method finds it.
    /// </summary>
    public double? Residual { get; init; }

    /// <summary>The cost of an LS-SVM: the inverse of its ridge penalty.</summary>
    public double? Cost { get; init; }

    /// <summary>The solver of an LS-SVM: "direct" or "cg".</summary>
    public string? Solver { get; init; }

    /// <summary>The steps of conjugate gradients, or of reweighting for a robust loss.</summary>
    public int? Iterations { get; init; }

    /// <summary>
    /// False if those steps ended short of their tolerance; <see cref="Notes"/> then says by how much.
    /// </summary>
    public bool Converged { get; init; } = true;

    /// <summary>Every setting that tuning tried, in order.</summary>
    public IReadOnlyList<TuningStep> Tuning { get; init; } = [];

    /// <summary>For a default fit: the members of the committee that this model was reduced from.</summary>
    public IReadOnlyList<CommitteeMember>? Committee { get; init; }

    /// <summary>For a model in single precision: the error that its conversion measured.</summary>
    public double? SinglePrecisionError { get; init; }

    /// <summary>For an LS-SVM that was tuned or learned: how it did on held-out rows.</summary>
    public ValidationSummary? Validation { get; init; }

    /// <summary>For a model that was compressed: how closely it follows the original.</summary>
    public CompressionSummary? Compression { get; init; }

    /// <summary>What may make the model a poor one, and what helps.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>What the user should know: dropped centers, missing components, fallbacks.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}
