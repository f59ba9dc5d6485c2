using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// A pivoted Cholesky factorization under way. Column by column it would be bound by memory, so each pass finds many
/// pivots among a few candidate rows, and then brings all rows up to date with one matrix product.
/// </summary>
internal ref struct CholeskyRun<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Candidates = Blocking.PivotCandidates;
    private const int BlockLength = Candidates * Candidates;
    private const int SquaresLength = CholeskyBlock<T>.Pieces * Candidates;

    private readonly Formula<T> _formula;
    private readonly ReadOnlySpan<T> _rows;
    private readonly Span<T> _residuals;
    private readonly int _features;
    private readonly CholeskyOptions _options;
    private readonly Workers _workers;
    private readonly double _largestDiagonal;
    private SeededRandom _random;

    public CholeskyRun(
        Kernel kernel, ReadOnlySpan<T> rows, int features, CholeskyOptions options, Span<T> residuals,
        CancellationToken cancellation)
    {
        if (options.Tolerance is not (>= 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(options), $"The tolerance must be from 0 to below 1, but is {Guard.Text(options.Tolerance)}.");
        }
        _formula = kernel.Formula<T>();
        _rows = rows;
        _residuals = residuals;
        _features = features;
        _options = options;
        _random = new SeededRandom(options.Seed);
        _workers = Workers.Create(options.Threads, cancellation);
        for (int i = 0; i < residuals.Length; i++)
        {
            double diagonal = kernel.Diagonal(rows.Slice(i * features, features));
            residuals[i] = T.CreateTruncating(diagonal);
            _largestDiagonal = Math.Max(_largestDiagonal, diagonal);
            Trace += diagonal;
        }
        Guard.NoOverflow<T>([T.CreateTruncating(Trace)]);
        ResidualTrace = Trace;
    }

    public int Rank { get; private set; }

    public double Trace { get; }

    public double ResidualTrace { get; private set; }

    private readonly bool MeetsTolerance => _options.Tolerance > 0 && ResidualTrace <= _options.Tolerance * Trace;

    /// <summary>
    /// With the residuals. Counted for float, whose panels pad alike, so that one length serves both precisions.
    /// </summary>
    public static long WorkspaceLength(int rows, int features, int maxRank) =>
        rows + 3L * BlockLength + SquaresLength + CholeskyBlock<float>.MemoryLength(features, maxRank);

    /// <summary>Goes on until <paramref name="pivots"/> is full; true if it stopped for a reason of its own.</summary>
    public bool Continue(Span<T> factor, Span<int> pivots, Span<T> workspace)
    {
        int stride = pivots.Length;
        Span<T> block = workspace[..BlockLength];
        Span<T> lower = workspace.Slice(BlockLength, BlockLength);
        Span<T> inverse = workspace.Slice(2 * BlockLength, BlockLength);
        Span<T> squares = workspace.Slice(3 * BlockLength, SquaresLength);
        Span<T> rest = workspace[(3 * BlockLength + SquaresLength)..];
        var tiles = new CholeskyBlock<T>(_formula, _rows, _features, factor, stride, rest);
        Span<int> candidates = stackalloc int[Candidates + 1];
        while (!MeetsTolerance)
        {
            if (Rank == stride)
                return false;
            _workers.Cancellation.ThrowIfCancellationRequested();
            int bestOutside = -1;
            int count = _options.Rule == PivotRule.Random
                ? PivotCandidates.Draw<T>(_residuals, Noise(), candidates[..Candidates], ref _random)
                : PivotCandidates.Largest<T>(_residuals, Noise(), candidates, out bestOutside);
            if (count == 0)
                break;

            tiles.Residuals(candidates[..count], Rank, block);
            int found = Choose(candidates[..count], bestOutside, block, inverse, lower, pivots[Rank..]);
            inverse.Clear();
            Triangular.InverseTranspose(new MatrixSpan<T>(lower, found, found, Candidates), inverse, Candidates);
            tiles.Append(pivots.Slice(Rank, found), Rank, inverse, _residuals, squares, _workers);
            Accept(factor, pivots, found, lower, squares);
        }
        return true;
    }

    /// <summary>
    /// A residual at or below this is rounding error: each column adds about one rounding of the largest diagonal.
    /// </summary>
    private readonly T Noise()
    {
        T epsilon = T.BitIncrement(T.One) - T.One;
        return T.CreateTruncating(_largestDiagonal) * epsilon * T.CreateTruncating(Math.Max(64, 2 * Rank));
    }

    /// <summary>Factors among the candidates for as long as their pivots are those that all rows would give.</summary>
    [MethodImpl(Jit.Hot)]
    private int Choose(
        scoped ReadOnlySpan<int> candidates, int bestOutside, ReadOnlySpan<T> block, Span<T> columns,
        Span<T> lower, Span<int> chosen)
    {
        int count = candidates.Length, found = 0, next = 0;
        Span<T> left = stackalloc T[Candidates];
        for (int i = 0; i < count; i++)
            left[i] = _residuals[candidates[i]];
        T noise = Noise();
        while (found < Math.Min(chosen.Length, count))
        {
            int pivot = _options.Rule == PivotRule.Random
                ? NextAccepted(candidates, left, noise, ref next)
                : Best(candidates, left, noise, bestOutside);
            if (pivot < 0)
                break;
            Span<T> column = columns.Slice(found * Candidates, count);
            block.Slice(pivot * Candidates, pivot).CopyTo(column);
            for (int i = pivot; i < count; i++)
                column[i] = block[i * Candidates + pivot];
            for (int j = 0; j < found; j++)
            {
                lower[found * Candidates + j] = columns[j * Candidates + pivot];
                Vectors.AddScaled<T>(column, -columns[j * Candidates + pivot], columns.Slice(j * Candidates, count));
            }
            T root = T.Sqrt(left[pivot]);
            lower[found * Candidates + found] = root;
            for (int i = 0; i < count; i++)
            {
                column[i] /= root;
                left[i] = candidates[i] == candidates[pivot] ? T.Zero : left[i] - column[i] * column[i];
            }
            chosen[found++] = candidates[pivot];
        }
        return found;
    }

    // Residuals only fall, so a candidate that beats the best outsider's old residual beats every outsider.
    [MethodImpl(Jit.Hot)]
    private readonly int Best(
        scoped ReadOnlySpan<int> candidates, scoped ReadOnlySpan<T> left, T noise, int bestOutside)
    {
        int best = 0;
        for (int i = 1; i < candidates.Length; i++)
        {
            if (PivotCandidates.Precedes(left[i], candidates[i], left[best], candidates[best]))
                best = i;
        }
        bool leads = bestOutside < 0
            || PivotCandidates.Precedes(left[best], candidates[best], _residuals[bestOutside], bestOutside);
        return leads && left[best] > noise ? best : -1;
    }

    // Rejection sampling: a proposal drawn by its old residual is kept with the share of it that is left.
    private int NextAccepted(scoped ReadOnlySpan<int> candidates, scoped ReadOnlySpan<T> left, T noise, ref int next)
    {
        while (next < candidates.Length)
        {
            int i = next++;
            if (left[i] > noise && _random.NextDouble() < double.CreateTruncating(left[i] / _residuals[candidates[i]]))
                return i;
        }
        return -1;
    }

    /// <summary>
    /// Keeps the new columns up to the one that meets the tolerance, and makes the pivots' rows exactly triangular.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Accept(
        Span<T> factor, ReadOnlySpan<int> pivots, int found, ReadOnlySpan<T> lower, ReadOnlySpan<T> squares)
    {
        int kept = 0, stride = pivots.Length;
        do
        {
            for (int piece = 0; piece < CholeskyBlock<T>.Pieces; piece++)
                ResidualTrace -= double.CreateTruncating(squares[piece * Candidates + kept]);
            kept++;
        }
        while (kept < found && !MeetsTolerance);

        // The columns that are dropped give their share back to the residuals.
        for (int row = 0; kept < found && row < _residuals.Length; row++)
        {
            ReadOnlySpan<T> dropped = factor.Slice(row * stride + Rank + kept, found - kept);
            _residuals[row] += Vectors.Dot(dropped, dropped);
        }
        for (int i = 0; i < Rank + kept; i++)
        {
            Span<T> added = factor.Slice(pivots[i] * stride + Rank, kept);
            added.Clear();
            if (i >= Rank)
                lower.Slice((i - Rank) * Candidates, i - Rank + 1).CopyTo(added);
            _residuals[pivots[i]] = T.Zero;
        }
        Rank += kept;
    }
}
