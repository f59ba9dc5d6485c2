namespace FastKernelCore;

/// <summary>
/// The steps of gradient descent on one block of rows, in float. None allocates, and none checks a length.
/// </summary>
/// <remarks>
/// A <i>wide</i> matrix has <see cref="Rows"/> values in each of its rows, one for each row of the block, so its loops
/// need no horizontal sum. A table or a block of points has a multiple of <see cref="Dimensions"/> in each.
/// </remarks>
internal abstract class BlockMath
{
    /// <summary>The rows of a block: four vectors of the widest kind, which is what the exp takes at once.</summary>
    public const int Rows = 64;

    /// <summary>Dimensions come in multiples of this: one vector of the widest kind.</summary>
    public const int Dimensions = 16;

    public static BlockMath Instance { get; } = Make();

    /// <summary>points[i] = the sum of the table's vectors at the cells of row i.</summary>
    public abstract void Gather(ReadOnlySpan<Cell> cells, ReadOnlySpan<float> table, Span<float> points);

    /// <summary>Adds the gradient by the points to that by the table.</summary>
    public abstract void Scatter(ReadOnlySpan<Cell> cells, ReadOnlySpan<float> pointGradient, Span<float> table);

    /// <summary>
    /// One term's vectors from its parameters. A curve is a line, from the first parameter, plus a step at each later
    /// knot, less its mean. Any other row is its own parameter, scaled.
    /// </summary>
    /// <param name="shape">The term.</param>
    /// <param name="scales">For each row of the table: the line's height, or the row's own scale.</param>
    /// <param name="tails">For each knot: the share of the training rows at it or beyond.</param>
    /// <param name="gate">A factor on the whole term.</param>
    /// <param name="parameters">One vector for each row of the table.</param>
    /// <param name="table">Receives the term's rows.</param>
    public abstract void Expand(
        TermShape shape, ReadOnlySpan<float> scales, ReadOnlySpan<float> tails, float gate,
        ReadOnlySpan<float> parameters, Span<float> table);

    /// <summary>
    /// The backward step of <see cref="Expand"/>: turns the gradient by the table into that by the parameters, in
    /// place, and returns that by the gate.
    /// </summary>
    public abstract float Contract(
        TermShape shape, ReadOnlySpan<float> scales, ReadOnlySpan<float> tails, float gate,
        ReadOnlySpan<float> parameters, Span<float> gradient);

    /// <summary>result += left × right, or leftᵀ × right. The columns of the result are a multiple of 16.</summary>
    public abstract void AddProduct(
        ReadOnlySpan<float> left, bool transposed, ReadOnlySpan<float> right, int columns, Span<float> result);

    /// <summary>result += left × rightᵀ, for two wide matrices.</summary>
    public abstract void AddDots(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> result);

    /// <summary>The wide matrices of a block's points, and of exp(−½ ‖center − point‖²).</summary>
    public abstract void Gaussians(
        ReadOnlySpan<float> points, ReadOnlySpan<float> centers, Span<float> widePoints, Span<float> kernel);

    /// <summary>
    /// The backward step of the Gaussians. It replaces each kernel value by its product with the gradient by it.
    /// </summary>
    /// <param name="coefficients">Outputs × centers.</param>
    /// <param name="outputGradient">Wide.</param>
    /// <param name="kernel">Wide.</param>
    /// <param name="points">The block's.</param>
    /// <param name="centers">Row-major.</param>
    /// <param name="pointGradient">Is written.</param>
    /// <param name="centerGradient">Is added to.</param>
    public abstract void GaussianGradients(
        ReadOnlySpan<float> coefficients, ReadOnlySpan<float> outputGradient, Span<float> kernel,
        ReadOnlySpan<float> points, ReadOnlySpan<float> centers, Span<float> pointGradient, Span<float> centerGradient);

    /// <summary>One step on a multiple of 16 parameters. It clears their gradient.</summary>
    public abstract void Adam(
        AdamStep step, Span<float> parameters, Span<float> gradient, Span<float> firstMoments,
        Span<float> secondMoments, Span<float> average);

    /// <summary>Shortens each vector by an amount, or to 0: the proximal step of a group lasso.</summary>
    public abstract void Shrink(Span<float> vectors, int dimensions, float amount);

    private static BlockMath Make()
    {
        var maker = default(Maker);
        Lanes.Run<float, Maker>(ref maker);
        return maker.Made;
    }

    private struct Maker : IVectorWork<float>
    {
        public BlockMath Made { get; private set; }

        public void Run<TVector, TLanes>()
            where TVector : unmanaged
            where TLanes : struct, ILanes<TVector, float> => Made = new BlockMath<TVector, TLanes>();
    }
}
