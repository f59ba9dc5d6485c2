using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Cuppen's method for a symmetric tridiagonal matrix: it is two halves plus ρzzᵀ, so its eigenvectors are mixtures
/// of theirs.
/// </summary>
/// <remarks>
/// The entries must be near 1 or below. A block's eigenvectors are rows of its own block of the result.
/// </remarks>
internal sealed class DivideAndConquer
{
    private readonly double[] _values, _offDiagonal, _mixtures, _parts;
    private readonly Matrix _vectors;
    private readonly Workers _workers;

    private DivideAndConquer(
        double[] values, double[] offDiagonal, Matrix vectors, double[] mixtures, double[] parts, Workers workers)
    {
        _values = values;
        _offDiagonal = offDiagonal;
        _vectors = vectors;
        _mixtures = mixtures;
        _parts = parts;
        _workers = workers;
    }

    /// <summary>Where a vector is not zero. In this order, the rows that each half needs lie together.</summary>
    private enum Reach
    {
        Left,
        Both,
        Right,
    }

    /// <summary>Fills the rows of <paramref name="vectors"/>, and returns their eigenvalues, in no order.</summary>
    public static double[] Solve(double[] diagonal, double[] offDiagonal, Matrix vectors, Workers workers)
    {
        int order = diagonal.Length;
        using var mixtures = workers.Rent(order * order);
        using var parts = workers.Rent(order * order);
        vectors.Values.AsSpan(0, order * order).Clear();
        double[] values = [.. diagonal];
        new DivideAndConquer(values, offDiagonal, vectors, mixtures.Values, parts.Values, workers).Solve(0, order);
        return values;
    }

    private void Solve(int start, int size)
    {
        if (size == 1)
        {
            _vectors[start, start] = 1;
            return;
        }
        int half = size / 2, middle = start + half;
        double link = _offDiagonal[middle];
        _values[middle - 1] -= Math.Abs(link);
        _values[middle] -= Math.Abs(link);
        Solve(start, half);
        Solve(middle, size - half);
        _workers.Cancellation.ThrowIfCancellationRequested();
        List<Pole> poles = Deflate(start, size, link);
        if (poles.Count > 0)
            Mix(start, size, poles, 2 * Math.Abs(link));
    }

    /// <summary>
    /// The halves' pairs that the link changes, ascending. One is left as it is if its share of z is lost in rounding,
    /// or after a rotation has handed that share to a pair with the same value.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private List<Pole> Deflate(int start, int size, double link)
    {
        int middle = start + size / 2;
        var all = new Pole[size];
        double largest = 0;
        for (int row = start; row < start + size; row++)
        {
            double share = row < middle ? _vectors[row, middle - 1] : double.CopySign(1, link) * _vectors[row, middle];
            all[row - start] = new(row, share * Math.Sqrt(0.5), row < middle ? Reach.Left : Reach.Right);
            largest = Math.Max(largest, Math.Max(Math.Abs(_values[row]), Math.Abs(all[row - start].Share)));
        }
        Array.Sort(_values[start..(start + size)], all);

        double tolerance = 4 * Eigenpairs.Rounding * largest;
        List<Pole> kept = new(size);
        foreach (Pole pole in all)
        {
            if (2 * Math.Abs(link * pole.Share) <= tolerance)
                continue;
            if (kept is [.., Pole before])
            {
                double length = double.Hypot(before.Share, pole.Share);
                double cos = pole.Share / length, sin = -before.Share / length;
                double low = _values[before.Row], high = _values[pole.Row];
                if (Math.Abs((high - low) * cos * sin) <= tolerance)
                {
                    Span<double> earlier = _vectors.Row(before.Row).Slice(start, size);
                    Rotate(earlier, _vectors.Row(pole.Row).Slice(start, size), cos, sin);
                    _values[before.Row] = low + (high - low) * sin * sin;
                    _values[pole.Row] = high - (high - low) * sin * sin;
                    kept[^1] = new(pole.Row, length, before.Reach == pole.Reach ? pole.Reach : Reach.Both);
                    continue;
                }
            }
            kept.Add(pole);
        }
        return kept;
    }

    /// <summary>Replaces the poles' pairs with the block's own, which take its first rows.</summary>
    private void Mix(int start, int size, List<Pole> poles, double strength)
    {
        int count = poles.Count, half = size / 2;
        double[] places = new double[count], shares = new double[count];
        int[] counts = new int[3], slots = new int[count];
        foreach (Pole pole in poles)
            counts[(int)pole.Reach]++;
        int[] next = [0, counts[0], counts[0] + counts[1]];
        var parts = new Matrix(_parts, count, size);
        bool[] taken = new bool[size];
        for (int i = 0; i < count; i++)
        {
            Pole pole = poles[i];
            places[i] = _values[pole.Row];
            shares[i] = pole.Share;
            slots[i] = next[(int)pole.Reach]++;
            _vectors.Row(pole.Row).Slice(start, size).CopyTo(parts.Row(slots[i]));
            taken[pole.Row - start] = true;
        }

        // The pairs that the link leaves alone move out of the first rows, into those that poles have left.
        for (int from = 0, to = count; from < count; from++)
        {
            if (taken[from])
                continue;
            to = Array.IndexOf(taken, true, to);
            _vectors.Row(start + from).Slice(start, size).CopyTo(_vectors.Row(start + to)[start..]);
            _values[start + to] = _values[start + from];
            to++;
        }

        var mixtures = new Matrix(_mixtures, count, count);
        new SecularEquation(places, shares, strength).Solve(mixtures, slots, _workers).CopyTo(_values, start);
        int onLeft = count - counts[2], onRight = count - counts[0];
        Dense.Multiply(
            mixtures.View.Block(0, 0, count, onLeft), parts.View.Block(0, 0, onLeft, half),
            _vectors.View.Block(start, start, count, half), Update.Assign, _workers);
        Dense.Multiply(
            mixtures.View.Block(0, counts[0], count, onRight), parts.View.Block(counts[0], half, onRight, size - half),
            _vectors.View.Block(start, start + half, count, size - half), Update.Assign, _workers);
    }

    [MethodImpl(Jit.Hot)]
    private static void Rotate(Span<double> x, Span<double> y, double cos, double sin)
    {
        for (int i = 0; i < x.Length; i++)
            (x[i], y[i]) = (cos * x[i] + sin * y[i], cos * y[i] - sin * x[i]);
    }

    private readonly record struct Pole(int Row, double Share, Reach Reach);
}
