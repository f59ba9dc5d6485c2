using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>What a projection's expansion holds after its components.</summary>
internal enum ProjectionForm
{
    /// <summary>Nothing.</summary>
    Plain,

    /// <summary>The axes are orthonormal about a mean μ, and one more output is ‖μ‖² − 2μ·φ(x).</summary>
    Orthonormal,

    /// <summary>One more output, with positive coefficients, divides the components. All intercepts are 0.</summary>
    Ratio,
}

/// <summary>Maps a row to its leading components: z = Aᵀ k(centers, x) + b.</summary>
/// <inheritdoc cref="Model" path="/remarks"/>
public sealed class Projection : Model
{
    internal Projection(ScoringPipeline pipeline, ProjectionForm form, double[] eigenvalues, double? totalVariance, FitReport report)
        : base(pipeline, report)
    {
        Guard.Room(eigenvalues.Length, 1, nameof(eigenvalues));
        Guard.Length(pipeline.Intercepts.Length, eigenvalues.Length + (form == ProjectionForm.Plain ? 0 : 1), nameof(pipeline));
        (Form, Components, Eigenvalues, TotalVariance) = (form, eigenvalues.Length, eigenvalues.AsReadOnly(), totalVariance);
        ExplainedVariance = totalVariance is double total ? [.. eigenvalues.Select(value => value / total)] : [];
    }

    /// <summary>The number of values that a row is mapped to.</summary>
    public int Components { get; }

    /// <summary>One per component, descending. For PCA and kernel PCA they are those of the kernel matrix, not divided by n.</summary>
    public IReadOnlyList<double> Eigenvalues { get; }

    /// <summary>Each component's share of the total variance in feature space; empty for a method where that has no meaning.</summary>
    public IReadOnlyList<double> ExplainedVariance { get; }

    /// <summary>Whether the axes are orthonormal, which <see cref="Residual(ReadOnlySpan{double})"/> needs.</summary>
    public bool HasResidual => Form == ProjectionForm.Orthonormal;

    internal ProjectionForm Form { get; }

    /// <summary>The sum of all eigenvalues, kept or not.</summary>
    internal double? TotalVariance { get; }

    private protected override int AnswerLength => Components;

    /// <summary>Loads a projection, and refuses a model of another kind. Allocates.</summary>
    /// <inheritdoc cref="Model.Load(string)" path="/exception"/>
    public static new Projection Load(string path) => ModelFile.Load<Projection>(path);

    /// <summary>Loads a projection from the rest of a stream, which stays open. Allocates.</summary>
    /// <inheritdoc cref="Model.Load(string)" path="/exception"/>
    public static new Projection Load(Stream stream) => ModelFile.Load<Projection>(stream);

    /// <inheritdoc/>
    public override Projection WithSchema(Schema schema) => Copy<Projection>(schema);

    /// <inheritdoc/>
    public override Projection ToSingle(Rows sample, double tolerance = 1e-4) => InSingle<Projection>(sample, tolerance);

    /// <summary>Writes <see cref="Components"/> values for each of one or more row-major rows. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">A length is wrong, the spans overlap, or a value is not finite.</exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on a row.</exception>
    [MethodImpl(Jit.Loop)]
    public void Transform(ReadOnlySpan<double> rows, Span<double> destination) => Project(rows, destination);

    /// <inheritdoc cref="Transform(ReadOnlySpan{double}, Span{double})"/>
    [MethodImpl(Jit.Loop)]
    public void Transform(ReadOnlySpan<float> rows, Span<double> destination) => Project(rows, destination);

    /// <inheritdoc cref="Transform(ReadOnlySpan{double}, Span{double})"/>
    public void Transform(Rows rows, Span<double> destination) => Transform(ValuesOf(rows), destination);

    /// <summary>New rows of <see cref="Components"/> values, ready for another fit.</summary>
    /// <inheritdoc cref="Transform(ReadOnlySpan{double}, Span{double})" path="/exception"/>
    public Rows Transform(Rows rows)
    {
        double[] components = new double[Guard.ArrayLength(rows.Count, Components)];
        Transform(rows, components);
        return new Rows(components, Components);
    }

    /// <summary>One row's squared distance to the subspace, ‖φ(x) − μ‖² − ‖z‖²: a novelty score. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or a value is not finite.</exception>
    /// <exception cref="InvalidOperationException"><see cref="HasResidual"/> is false.</exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on a row.</exception>
    [MethodImpl(Jit.Loop)]
    public double Residual(ReadOnlySpan<double> row) => OneResidual(row);

    /// <inheritdoc cref="Residual(ReadOnlySpan{double})"/>
    [MethodImpl(Jit.Loop)]
    public double Residual(ReadOnlySpan<float> row) => OneResidual(row);

    /// <summary>Writes the squared distance to the subspace of each of one or more row-major rows. Allocates nothing.</summary>
    /// <inheritdoc cref="Residual(ReadOnlySpan{double})" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Residual(ReadOnlySpan<double> rows, Span<double> destination) => Residuals(rows, destination);

    /// <inheritdoc cref="Residual(ReadOnlySpan{double}, Span{double})"/>
    [MethodImpl(Jit.Loop)]
    public void Residual(ReadOnlySpan<float> rows, Span<double> destination) => Residuals(rows, destination);

    /// <inheritdoc cref="Residual(ReadOnlySpan{double}, Span{double})"/>
    public void Residual(Rows rows, Span<double> destination) => Residual(ValuesOf(rows), destination);

    /// <summary>A new array with each row's squared distance to the subspace.</summary>
    /// <inheritdoc cref="Residual(ReadOnlySpan{double})" path="/exception"/>
    public double[] Residual(Rows rows)
    {
        double[] residuals = new double[rows.Count];
        Residual(rows, residuals);
        return residuals;
    }

    private protected override void Answer(ReadOnlySpan<double> rows, Span<double> destination) => Transform(rows, destination);

    private protected override void Exercise(double[] rows, float[] singleRows, int count)
    {
        double[] results = new double[count * Components];
        Transform(rows, results);
        Transform(singleRows, results);
        if (!HasResidual)
            return;
        Residual(new Rows(rows, Features), results);
        Residual(singleRows, results);
        if (count == 1)
            _ = Residual(rows) + Residual(singleRows);
    }

    [MethodImpl(Jit.Inline)]
    private void Project<TInput>(ReadOnlySpan<TInput> rows, Span<double> destination)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        if (Form != ProjectionForm.Ratio)
        {
            OutputCopier.Score(Pipeline, rows, destination, Components);
            return;
        }
        Pipeline.Check(rows, destination, Components);
        var reader = new RatioReader(Pipeline, destination);
        Pipeline.Score(rows, Components + 1, 0, ref reader);
    }

    [MethodImpl(Jit.Inline)]
    private double OneResidual<TInput>(ReadOnlySpan<TInput> row)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        Guard.Length(row.Length, Features, nameof(row));
        double residual = 0;
        Residuals(row, new Span<double>(ref residual));
        return residual;
    }

    [MethodImpl(Jit.Hot)]
    private void Residuals<TInput>(ReadOnlySpan<TInput> rows, Span<double> destination)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        if (!HasResidual)
            throw new InvalidOperationException($"The axes of {Report.Method} are not orthonormal, so it gives no residual.");
        Pipeline.Check(rows, destination, 1);
        var reader = new ResidualReader(Kernel, destination);
        Pipeline.Score(rows, Components + 1, 0, ref reader);
    }
}
