namespace FastKernelCore;

/// <summary>
/// Σ w z zᵀ for z = (features, 1, targets): every sum that least squares or PCA needs, in one lower triangle.
/// Moments add and subtract, which is all that folds, class pairs, streams and shards need.
/// </summary>
internal sealed class Moments(int features, int targets, Matrix sums)
{
    public Moments(int features, int targets)
        : this(features, targets, new Matrix(features + 1 + targets, features + 1 + targets))
    {
    }

    /// <summary>Zeros at the start of memory that holds at least <see cref="Length"/> values.</summary>
    public Moments(int features, int targets, double[] memory)
        : this(features, targets, new Matrix(memory, features + 1 + targets, features + 1 + targets)) =>
        Array.Clear(memory, 0, Length(features, targets));

    /// <summary>Where the sums were rented, if they were.</summary>
    private Arena? Lender { get; init; }

    public int Features { get; } = features;

    public int Targets { get; } = targets;

    /// <summary>Only the lower triangle is defined.</summary>
    public Matrix Sums { get; } = sums.Rows == features + 1 + targets && sums.Columns == sums.Rows
        ? sums
        : throw new ArgumentException("The sums have another order than the features and targets.", nameof(sums));

    public double Weight => Sums[Features, Features];

    public static int Length(int features, int targets)
    {
        long order = features + 1L + targets;
        return Guard.ArrayLength(order, order);
    }

    /// <summary>
    /// Zeros in an array from the arena, which is longer than the sums. <see cref="Release"/> hands it back.
    /// </summary>
    public static Moments Pooled(int features, int targets, Arena arena) =>
        new(features, targets, arena.Rent(Length(features, targets))) { Lender = arena };

    /// <summary>Hands the memory on to later work, which spends this object.</summary>
    public void Release() => Lender?.Return(Sums.Values);

    /// <summary>Turns rows whose feature columns are filled into rows √w z.</summary>
    public static void Complete(
        Matrix extended, int top, int rows, int features, ReadOnlySpan<double> targets, ReadOnlySpan<double> weights)
    {
        int count = extended.Columns - features - 1;
        for (int i = top; i < top + rows; i++)
        {
            Span<double> row = extended.Row(i);
            row[features] = 1;
            targets.Slice((i - top) * count, count).CopyTo(row[(features + 1)..]);
            if (!weights.IsEmpty)
                Vectors.Scale(row, Math.Sqrt(weights[i - top]));
        }
    }

    public void Add(Moments other)
    {
        for (int i = 0; i < Sums.Rows; i++)
            Vectors.AddScaled<double>(Sums.Row(i)[..(i + 1)], 1, other.Sums.Row(i));
    }

    /// <summary>Becomes the moments of the rows of <paramref name="total"/> that are not among its own.</summary>
    public void SubtractFrom(Moments total)
    {
        for (int i = 0; i < Sums.Rows; i++)
            Vectors.Scale<double>(Sums.Row(i)[..(i + 1)], -1);
        Add(total);
    }

    public double[] FeatureMeans()
    {
        double[] means = Sums.Row(Features)[..Features].ToArray();
        Vectors.Scale<double>(means, 1 / Weight);
        return means;
    }

    public double TargetMean(int target) => Sums[Features + 1 + target, Features] / Weight;

    /// <summary>
    /// The lower triangle of Σ w (φ − mean)(φ − mean)ᵀ, or of its leading block of some order.
    /// </summary>
    public Matrix Scatter(double[]? memory = null, int? order = null)
    {
        int size = order ?? Features;
        Matrix scatter = memory is null ? new(size, size) : new(memory, size, size);
        double[] means = FeatureMeans();
        for (int i = 0; i < size; i++)
            Centred(i, Sums[Features, i], means, scatter.Row(i)[..(i + 1)]);
        return scatter;
    }

    /// <summary>The same in the memory of <see cref="Sums"/>, which spends this object.</summary>
    public Matrix TakeScatter() => Scatter(Sums.Values);

    /// <summary>Σ w (y − mean)(φ − mean)ᵀ: one row per target.</summary>
    public Matrix CrossScatter()
    {
        Matrix cross = Matrix.Uninitialized(Targets, Features);
        double[] means = FeatureMeans();
        for (int t = 0; t < Targets; t++)
            Centred(Features + 1 + t, Sums[Features + 1 + t, Features], means, cross.Row(t));
        return cross;
    }

    private void Centred(int row, double sum, double[] means, Span<double> result)
    {
        Sums.Row(row)[..result.Length].CopyTo(result);
        Vectors.AddScaled<double>(result, -sum, means);
    }
}
