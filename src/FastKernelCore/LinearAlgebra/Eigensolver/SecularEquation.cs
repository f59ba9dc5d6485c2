using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The eigenpairs of diag(d) + ρzzᵀ, from the roots of f(λ) = 1/ρ + Σ zᵢ² / (dᵢ − λ).</summary>
/// <param name="poles">d, which ascends strictly.</param>
/// <param name="shares">z, of length 1 or less, with no zero.</param>
/// <param name="strength">ρ, above 0.</param>
internal sealed class SecularEquation(double[] poles, double[] shares, double strength)
{
    /// <summary>A root takes about five steps. After this many, every other step halves its bracket.</summary>
    private const int PatientSteps = 20;

    private const int RootsInPiece = 32;

    /// <summary>
    /// Returns the eigenvalues. Row j becomes the eigenvector of the jth, with its entry i at slots[i].
    /// </summary>
    public double[] Solve(Matrix vectors, int[] slots, Workers workers)
    {
        int count = poles.Length;
        double[] roots = new double[count];
        workers = workers.ForFlops(100.0 * count * count);
        workers.ForBlocks(count, RootsInPiece, (first, length) =>
        {
            for (int j = first; j < first + length; j++)
                roots[j] = Root(j, vectors.Row(j));
        });
        double[] exact = SharesOfRoots(vectors);
        workers.ForBlocks(count, RootsInPiece, (first, length) =>
        {
            double[] gaps = new double[count];
            for (int j = first; j < first + length; j++)
                ToVector(vectors.Row(j), gaps, exact, slots);
        });
        return roots;
    }

    [MethodImpl(Jit.Hot)]
    private static void ToVector(Span<double> row, double[] gaps, double[] exact, int[] slots)
    {
        row.CopyTo(gaps);
        for (int i = 0; i < gaps.Length; i++)
            row[slots[i]] = exact[i] / gaps[i];
        Vectors.Scale(row, 1 / Math.Sqrt(Vectors.Dot<double>(row, row)));
    }

    /// <summary>
    /// The root above pole j, and each dᵢ − λ. It is sought as an offset from the nearer pole, which keeps those
    /// exact.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double Root(int j, Span<double> gaps)
    {
        bool isLast = j == poles.Length - 1;
        double width = isLast ? 2 * strength : poles[j + 1] - poles[j];
        double origin = poles[j], low = 0, high = width, offset = width / 2;
        for (int step = 0; ; step++)
        {
            (double below, double belowSlope) = Terms(0, j + 1, origin, offset, gaps);
            (double above, double aboveSlope) = Terms(j + 1, poles.Length, origin, offset, gaps);
            double value = 1 / strength + below + above;
            double noise = 4 * (above - below) + 1 / strength + Math.Abs(offset) * (belowSlope + aboveSlope);
            if (Math.Abs(value) <= Eigenpairs.Rounding / 2 * noise)
                return origin + offset;
            if (step == 0 && value < 0 && !isLast)
            {
                // The root is nearer to the next pole.
                origin = poles[j + 1];
                offset = -offset;
                high = 0;
            }
            if (value < 0)
                low = offset;
            else
                high = offset;

            // Each side is modelled by its nearest pole alone, with the same value and slope. One of the two is at
            // offset 0.
            double left = gaps[j], right = isLast ? 0 : gaps[j + 1];
            double leftWeight = left * left * belowSlope, rightWeight = right * right * aboveSlope;
            double level = value - left * belowSlope - right * aboveSlope;
            double next = leftWeight / level;
            if (!isLast)
            {
                double other = offset > 0 ? width : -width;
                double a = level * other + leftWeight + rightWeight;
                double b = other * (offset > 0 ? leftWeight : rightWeight);
                double root = Math.Sqrt(Math.Abs(a * a - 4 * b * level));
                next = a > 0 ? 2 * b / (a + root) : (a - root) / (2 * level);
            }
            if (!(next > low && next < high) || (step > PatientSteps && step % 2 == 0))
                next = (low + high) / 2;
            if (!(next > low && next < high))
                return origin + offset;
            offset = next;
        }
    }

    /// <summary>Some terms of f, and of its slope.</summary>
    [MethodImpl(Jit.Loop)]
    private (double Sum, double Slope) Terms(int first, int end, double origin, double offset, Span<double> gaps)
    {
        double sum = 0, slope = 0;
        ReadOnlySpan<double> d = poles, z = shares;
        for (int i = first; i < end; i++)
        {
            double gap = d[i] - origin - offset;
            gaps[i] = gap;
            double ratio = z[i] / gap;
            sum += z[i] * ratio;
            slope += ratio * ratio;
        }
        return (sum, slope);
    }

    /// <summary>
    /// The z, up to a factor, of which the rounded roots are the exact ones. Gu and Eisenstat showed that eigenvectors
    /// made from it are orthogonal, however close the roots lie.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double[] SharesOfRoots(Matrix gaps)
    {
        double[] products = new double[poles.Length];
        products.AsSpan().Fill(1);
        for (int j = 0; j < poles.Length; j++)
        {
            ReadOnlySpan<double> row = gaps.Row(j);
            for (int i = 0; i < products.Length; i++)
                products[i] *= i == j ? row[i] : row[i] / (poles[i] - poles[j]);
        }
        for (int i = 0; i < products.Length; i++)
            products[i] = Math.CopySign(Math.Sqrt(-products[i]), shares[i]);
        return products;
    }
}
