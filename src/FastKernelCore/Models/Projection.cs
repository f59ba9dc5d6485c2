using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Maps a row to its leading components: z = Aᵀ k(centers, x) + b.</summary>
/// <inheritdoc cref="Model" path="/remarks"/>
public sealed class Projection : Model
{
    internal Projection(
        ScoringPipeline pipeline, ProjectionForm form, double[] eigenvalues, double? totalVariance, FitReport report)
        : base(pipeline, WithResidualWarning(report, pipeline, form, eigenvalues.Length))
    {
        Guard.Room(eigenvalues.Length, 1, nameof(eigenvalues));
        int outputs = form == ProjectionForm.Plain ? eigenvalues.Length : eigenvalues.Length + 1;
        Guard.Length(pipeline.Intercepts.Length, outputs, nameof(pipeline));
        Form = form;
        Components = eigenvalues.Length;
        Eigenvalues = eigenvalues.AsReadOnly();
        TotalVariance = totalVariance;
        ExplainedVariance = totalVariance is double total ? [.. eigenvalues.Select(value => value / total)] : [];
    }

    /// <summary>The number of values that a row is mapped to.</summary>
    public int Components { get; }

    /// <summary>
    /// One per component, descending. For PCA and kernel PCA they are those of the kernel matrix, not divided by n.
    /// </summary>
    public IReadOnlyList<double> Eigenvalues { get; }

    /// <summary>
    /// Each component's share of the total variance in feature space; empty for a method where that has no meaning.
    /// </summary>
    public IReadOnlyList<double> ExplainedVariance { get; }

    /// <summary>Whether the axes are orthonormal, which <see cref="Residual(ReadOnlySpan{double})"/> needs.</summary>
    public bool HasResidual => Form == ProjectionForm.Orthonormal;

    /// <summary>Whether the model knows the mean in feature space, which <see cref="Novelty(Rows)"/> needs.</summary>
    /// <remarks>
    /// It needs orthonormal axes and, unless the kernel is linear or polynomial, a fit that subtracts the mean.
    /// </remarks>
    public bool HasNovelty => HasResidual && (Kernel.Sigma is null || Pipeline.Intercepts[^1] != 0);

    internal ProjectionForm Form { get; }

    /// <summary>The sum of all eigenvalues, kept or not.</summary>
    internal double? TotalVariance { get; }

    internal override int AnswerLength => Components;

    /// <summary>Loads a projection, and refuses a model of another kind. Allocates.</summary>
    /// <inheritdoc cref="Model.Load(string)" path="/exception"/>
    public static new Projection Load(string path) => ModelFile.Load<Projection>(path);

    /// <summary>Loads a projection from the rest of a stream, which stays open. Allocates.</summary>
    /// <inheritdoc cref="Model.Load(string)" path="/exception"/>
    public static new Projection Load(Stream stream) => ModelFile.Load<Projection>(stream);

    /// <inheritdoc/>
    public override Projection WithSchema(Schema schema) => Copy<Projection>(schema);

    /// <inheritdoc/>
    public override Projection ToSingle(Rows sample, double tolerance = 1e-4) =>
        InSingle<Projection>(sample, tolerance);

    /// <summary>
    /// Writes <see cref="Components"/> values for each of one or more row-major rows. Allocates nothing.
    /// </summary>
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

    /// <summary>
    /// One row's squared distance to the subspace, ‖φ(x) − μ‖² − ‖z‖²: a novelty score. Allocates
    /// nothing.
    /// </summary>
    /// <exception cref="ArgumentException">A length is wrong, or a value is not finite.</exception>
    /// <exception cref="InvalidOperationException"><see cref="HasResidual"/> is false.</exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on a row.</exception>
    [MethodImpl(Jit.Loop)]
    public double Residual(ReadOnlySpan<double> row) => OneDistance(row, toMean: false);

    /// <inheritdoc cref="Residual(ReadOnlySpan{double})"/>
    [MethodImpl(Jit.Loop)]
    public double Residual(ReadOnlySpan<float> row) => OneDistance(row, toMean: false);

    /// <summary>
    /// Writes the squared distance to the subspace of each of one or more row-major rows. Allocates nothing.
    /// </summary>
    /// <inheritdoc cref="Residual(ReadOnlySpan{double})" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Residual(ReadOnlySpan<double> rows, Span<double> destination) =>
        Distances(rows, destination, toMean: false);

    /// <inheritdoc cref="Residual(ReadOnlySpan{double}, Span{double})"/>
    [MethodImpl(Jit.Loop)]
    public void Residual(ReadOnlySpan<float> rows, Span<double> destination) =>
        Distances(rows, destination, toMean: false);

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

    /// <summary>
    /// One row's squared distance to the training mean in feature space, ‖φ(x) − μ‖². Allocates nothing.
    /// </summary>
    /// <remarks>
    /// With a radial kernel it is high wherever training rows are rare. The residual is not: a small, tight cluster
    /// gets an axis of its own, and then lies in the subspace.
    /// </remarks>
    /// <exception cref="ArgumentException">A length is wrong, or a value is not finite.</exception>
    /// <exception cref="InvalidOperationException"><see cref="HasNovelty"/> is false.</exception>
    /// <exception cref="OverflowException">A linear or polynomial kernel overflows on a row.</exception>
    [MethodImpl(Jit.Loop)]
    public double Novelty(ReadOnlySpan<double> row) => OneDistance(row, toMean: true);

    /// <inheritdoc cref="Novelty(ReadOnlySpan{double})"/>
    [MethodImpl(Jit.Loop)]
    public double Novelty(ReadOnlySpan<float> row) => OneDistance(row, toMean: true);

    /// <summary>
    /// Writes the squared distance to the mean of each of one or more row-major rows. Allocates nothing.
    /// </summary>
    /// <inheritdoc cref="Novelty(ReadOnlySpan{double})" path="/remarks|/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Novelty(ReadOnlySpan<double> rows, Span<double> destination) =>
        Distances(rows, destination, toMean: true);

    /// <inheritdoc cref="Novelty(ReadOnlySpan{double}, Span{double})"/>
    [MethodImpl(Jit.Loop)]
    public void Novelty(ReadOnlySpan<float> rows, Span<double> destination) =>
        Distances(rows, destination, toMean: true);

    /// <inheritdoc cref="Novelty(ReadOnlySpan{double}, Span{double})"/>
    public void Novelty(Rows rows, Span<double> destination) => Novelty(ValuesOf(rows), destination);

    /// <summary>A new array with each row's squared distance to the mean in feature space.</summary>
    /// <inheritdoc cref="Novelty(ReadOnlySpan{double})" path="/remarks|/exception"/>
    public double[] Novelty(Rows rows)
    {
        double[] distances = new double[rows.Count];
        Novelty(rows, distances);
        return distances;
    }

    internal override void Answer(ReadOnlySpan<double> rows, Span<double> destination) => Transform(rows, destination);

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
        {
            Residual(rows);
            Residual(singleRows);
        }
        if (!HasNovelty)
            return;
        Novelty(rows, results);
        Novelty(singleRows, results);
        if (count == 1)
        {
            Novelty(rows);
            Novelty(singleRows);
        }
    }

    /// <summary>This warning follows from the model, so it is not saved, and files of every version get it.</summary>
    private static FitReport WithResidualWarning(
        FitReport report, ScoringPipeline pipeline, ProjectionForm form, int components)
    {
        bool isPca = form == ProjectionForm.Orthonormal && pipeline.Kernel.Kind == KernelKind.Linear;
        int axes = (pipeline.Map as Scaler)?.Factors.Count(factor => factor != 0) ?? pipeline.Map.Dimensions;
        if (!isPca || components < axes)
            return report;
        var warning = new ModelWarning(
            WarningKind.ResidualAlwaysZero,
            "The model keeps every axis, so its residual is 0 for any row. To find unusual rows, use the novelty score "
            + "(Projection.Novelty), or fewer components.");
        return report with { Warnings = [.. report.Warnings, warning] };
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
    private double OneDistance<TInput>(ReadOnlySpan<TInput> row, bool toMean)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        Guard.Length(row.Length, Features, nameof(row));
        double distance = 0;
        Distances(row, new Span<double>(ref distance), toMean);
        return distance;
    }

    [MethodImpl(Jit.Hot)]
    private void Distances<TInput>(ReadOnlySpan<TInput> rows, Span<double> destination, bool toMean)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        if (!HasResidual)
            throw NotOrthonormal(toMean ? "novelty score" : "residual");
        if (toMean && !HasNovelty)
            throw NotCentered();
        Pipeline.Check(rows, destination, 1);
        var reader = new DistanceReader(Kernel, toMean, destination);
        Pipeline.Score(rows, Components + 1, 0, ref reader);
    }

    private static InvalidOperationException NotCentered() =>
        new("The fit did not subtract the mean, so the model gives no novelty score.");

    private InvalidOperationException NotOrthonormal(string score) =>
        new($"The axes of {Report.Method} are not orthonormal, so it gives no {score}.");
}
