using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Pre-images: rows as a projection sees them, without what its components leave out.</summary>
public static class Reconstruction
{
    private const int BlockRows = 64;

    private static readonly ConditionalWeakTable<ScoringPipeline, Func<Rows, Rows>> Prepared = [];

    /// <summary>
    /// New raw rows, each the pre-image of a row's projection. For noisy rows, these are the denoised ones.
    /// </summary>
    /// <remarks>
    /// Under the linear kernel it is exactly the nearest point of the subspace. Under a radial kernel the row climbs to
    /// where its image lies closest to its projection onto the axes and the mean. A model's first call also scores its
    /// own centers.
    /// </remarks>
    /// <param name="model">A projection with any kernel but the polynomial one.</param>
    /// <param name="rows">Raw rows.</param>
    /// <param name="threads">The most threads to use; 0 for every core. The result does not depend on it.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The rows have other columns, or a value that is not finite.</exception>
    /// <exception cref="NotSupportedException">The kernel is polynomial.</exception>
    /// <exception cref="OverflowException">A row is too large to square.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Rows Reconstruct(
        this Projection model, Rows rows, int threads = 0, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (model.Kernel.Kind == KernelKind.Polynomial)
        {
            throw new NotSupportedException(
                "A polynomial kernel gives no pre-images. Fit with a linear or a radial kernel.");
        }
        if (rows.Columns != model.Features)
        {
            throw new ArgumentException(
                $"The rows have {rows.Columns} columns, but the model takes {model.Features}.", nameof(rows));
        }
        Guard.Finite(rows.Values.Span, rows.Columns, nameof(rows), columnNames: model.Schema?.FeatureNames);
        Workers workers = Workers.Create(threads, cancellationToken);
        Func<Rows, Rows> preImages;

        // Callers on other threads wait, rather than repeat the preparation.
        lock (model.Pipeline)
        {
            preImages = Prepared.GetValue(model.Pipeline, _ => model.Kernel.Sigma is null
                ? new LinearPreImages(model, workers).Of
                : new RadialPreImages(model, workers).Of);
        }
        double[] raw = new double[rows.Values.Length];
        FeatureMap map = model.Pipeline.Map;
        workers.ForBlocks(rows.Count, BlockRows, (top, height) =>
        {
            Rows mapped = preImages(map.Apply(rows.Slice(top, height)));
            map.Undo(mapped).Values.Span.CopyTo(raw.AsSpan(top * rows.Columns));
        });
        Guard.NoOverflow<double>(raw);
        return new Rows(raw, rows.Columns);
    }

    /// <summary>
    /// Combinations of <paramref name="columns"/> that are orthonormal, given the columns' inner products.
    /// </summary>
    internal static Matrix Orthonormal(Matrix columns, Matrix gram, Workers workers) =>
        Dense.Multiply(columns, Axes.Whitening(gram, noise: 1e-9, workers), workers);

    internal static Matrix Less(Rows rows, double[] origin)
    {
        var shifted = new Matrix(rows.Count, rows.Columns);
        for (int i = 0; i < rows.Count; i++)
            Vectors.Subtract(rows[i], origin, shifted.Row(i));
        return shifted;
    }

    internal static Rows Plus(Matrix rows, double[] origin)
    {
        for (int i = 0; i < rows.Rows; i++)
            Vectors.AddScaled<double>(rows.Row(i), 1, origin);
        return rows.AsRows();
    }
}
