namespace FastKernelCore;

/// <summary>Turns rows into the vectors of <see cref="Moments"/>: kernel values about an origin, whitened.</summary>
/// <remarks>
/// Whitening the sums in place of the rows halves the work, but squares the condition number. Most of that number comes
/// from the leading pivots, so there is a middle way. With L = [A 0; B C], the head of each row is whitened,
/// φ₁ = A⁻¹k₁, and taken out of its tail, z = k₂ − Bφ₁. <see cref="Finish"/> then applies C⁻¹ to
/// the sums, which squares only the condition number of C.
/// </remarks>
internal sealed class Whitener
{
    /// <summary>A shorter tail saves too little to pay for <see cref="Finish"/>.</summary>
    private const int MinTail = 128, MinRowsPerCenter = 4;

    /// <summary>Whole panels at every vector width.</summary>
    private const int HeadStep = 32;

    private readonly PackedCenters<double> _centers;
    private readonly double[] _origin;
    private readonly Matrix _whitening;

    /// <summary>Bᵀ: head × tail.</summary>
    private readonly Matrix _coupling;

    private Whitener(PackedCenters<double> centers, double[] origin, Matrix whitening, Matrix coupling)
    {
        _centers = centers;
        _origin = origin;
        _whitening = whitening;
        _coupling = coupling;
    }

    public int Features => _centers.Count;

    private int Head => _coupling.Rows;

    private int Tail => _coupling.Columns;

    /// <summary>
    /// Few enough rows to stay in the cache for the next step, unless the centers must stream past them.
    /// </summary>
    private int Step => CenterBytes > Blocking.CachedBytes ? Blocking.RowBlock : 8 * Blocking.TileRows;

    private long CenterBytes => (long)Features * _centers.Features * sizeof(double);

    /// <summary>The doubles that a pass takes beside the map and the moments, however it whitens.</summary>
    public static double WorkValues(long rows, int centers, int targets)
    {
        double square = (double)centers * centers;
        double pass = MomentAccumulator.WorkValues(rows, centers + 1 + targets);
        bool mayWhitenLate = rows >= (long)MinRowsPerCenter * centers;
        return mayWhitenLate ? Math.Max(pass + square / 4, square) : Math.Max(pass, square / 4);
    }

    /// <summary>The Nyström features themselves, which need no <see cref="Finish"/>.</summary>
    public static Whitener Full(NystromMap map) =>
        new(map.Packed, map.KernelOrigin, map.Whitening, new Matrix(map.Rank, 0));

    /// <summary>Kernel values that are never whitened.</summary>
    public static Whitener None(PackedCenters<double> centers, double[] origin) =>
        new(centers, origin, new Matrix(0, 0), new Matrix(0, centers.Count));

    public static Whitener Partial(NystromMap map, int head, Workers workers)
    {
        PackedCenters<double> heads = map.Packed.Kernel.Pack(map.Centers.Slice(0, head));
        Matrix values = heads.Of(map.Centers.Slice(head, map.Rank - head), workers);
        MatrixSpan<double> headWhitening = map.Whitening.View.Block(0, 0, head, head);
        Matrix below = Dense.Multiply(values, headWhitening, workers, Structure.UpperRight);
        return new(map.Packed, map.KernelOrigin, map.Whitening, Matrix.Copy(below.Transposed));
    }

    /// <summary>
    /// The shortest head with which <see cref="Finish"/> magnifies the sums' rounding by at most
    /// <paramref name="growth"/>; null if that would save nothing. The map's pivots must be greedy.
    /// </summary>
    public static int? HeadFor(NystromMap map, long rows, double growth)
    {
        if (rows < (long)MinRowsPerCenter * map.Rank)
            return null;

        // The growth is Σ Sᵢᵢ (S⁻¹)ᵢᵢ for S = CCᵀ, and no diagonal entry of S exceeds its first pivot.
        int? head = null;
        double inverseTrace = 0;
        for (int i = map.Rank - 1; i >= 0; i--)
        {
            inverseTrace += InverseDiagonal(map.Whitening, i);
            bool mayEndHead = i % HeadStep == 0 && map.Rank - i >= MinTail;
            if (mayEndHead && inverseTrace <= growth * Math.Pow(map.Whitening[i, i], 2))
                head = i;
        }
        return head;
    }

    /// <summary>
    /// Shares rows among threads in blocks that suit <see cref="Extend"/>, which rounds alike in any.
    /// </summary>
    public void ForBlocks(int rows, Workers workers, Action<int, int> body)
    {
        workers = workers.ForFlops((50.0 + 2.0 * _centers.Features + Head) * rows * Features);
        int maxHeight = Head > Tail || Head > HeadStep ? Blocking.ProductRows : Step;
        workers.ForBlocks(rows, Math.Clamp(Blocking.Blocks(rows, workers.Threads), 1, maxHeight), body);
    }

    /// <summary>
    /// Fills rows of <paramref name="extended"/>, from <paramref name="top"/> on, with √w (φ₁, z, 1, targets).
    /// </summary>
    public void Extend(
        Rows rows, ReadOnlySpan<double> targets, ReadOnlySpan<double> weights, Matrix extended, int top,
        Workers workers)
    {
        int height = rows.Count;
        using var pooled = workers.Rent(height * Head);
        var heads = new Matrix(pooled.Values, height, Head);
        FillKernelValues(rows, heads, extended, top);
        MatrixSpan<double> whitened = extended.View.Block(top, 0, height, Head);
        MatrixSpan<double> tails = extended.View.Block(top, Head, height, Tail);
        MatrixSpan<double> headWhitening = _whitening.View.Block(0, 0, Head, Head);
        Dense.Multiply(heads, headWhitening, whitened, Update.Assign, workers, Structure.UpperRight);
        if (Head > 0)
            Dense.Multiply(whitened, _coupling, tails, Update.Subtract, workers);
        Moments.Complete(extended, top, height, Features, targets, weights);
    }

    /// <summary>Turns the moments of this whitener's vectors into those of the Nyström features.</summary>
    /// <returns>The size of the rounding error that this leaves in their scatter, as a matrix norm.</returns>
    public double Finish(Moments moments, Workers workers)
    {
        Matrix sums = moments.Sums;
        int after = sums.Rows - Features;
        double growth = Enumerable.Range(Head, Tail).Sum(i => sums[i, i] * InverseDiagonal(_whitening, i));
        MatrixSpan<double> inverse = _whitening.View.Block(Head, Head, Tail, Tail);
        using var memory = workers.Rent(sums.Rows * Tail);
        var half = new Matrix(memory.Values, sums.Rows, Tail);
        sums.MirrorLower();

        // The tail's columns are multiplied by C⁻ᵀ, and then its diagonal block by C⁻¹ from the left.
        MatrixSpan<double> tailColumns = sums.View.Block(0, Head, sums.Rows, Tail);
        Dense.Multiply(tailColumns, inverse, half, Update.Assign, workers, Structure.UpperRight);
        MatrixSpan<double> halfBlock = half.View.Block(Head, 0, Tail, Tail);
        MatrixSpan<double> tailBlock = sums.View.Block(Head, Head, Tail, Tail);
        const Structure Triangles = Structure.UpperRight | Structure.LowerResult;
        Dense.Multiply(halfBlock.Transposed, inverse, tailBlock, Update.Assign, workers, Triangles);
        sums.Set(Head, 0, half.View.Block(0, 0, Head, Tail).Transposed);
        sums.Set(Features, Head, half.View.Block(Features, 0, after, Tail));
        return Eigenpairs.Rounding * growth;
    }

    private static double InverseDiagonal(Matrix whitening, int i) =>
        Vectors.Dot<double>(whitening.Row(i)[i..], whitening.Row(i)[i..]);

    private void FillKernelValues(Rows rows, Matrix heads, Matrix extended, int top)
    {
        for (int done = 0; done < rows.Count; done += Step)
        {
            int count = Math.Min(Step, rows.Count - done);
            Span<double> target = extended.Values.AsSpan((top + done) * extended.Columns);
            _centers.Fill(rows.Slice(done, count).Values.Span, target, extended.Columns, Workers.Single);
            for (int i = done; i < done + count; i++)
            {
                Span<double> values = extended.Row(top + i);
                Vectors.Subtract(values, _origin, heads.Row(i));
                Vectors.Subtract(values[Head..], _origin.AsSpan(Head), values[Head..Features]);
            }
        }
    }
}
