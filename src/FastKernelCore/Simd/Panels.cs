using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Centers packed feature-major in aligned panels, so that lanes run across centers. It owns no memory.
/// </summary>
internal readonly unsafe struct Panels<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Below this many features the short form saves less than its shift and norms cost.</summary>
    private const int MinShortFormFeatures = 16;

    public readonly Formula<T> Formula;
    public readonly T* Values;

    /// <summary>
    /// ‖c − shift‖² where distances take the short form ‖x‖² + ‖c‖² − 2x·c, and null where they are
    /// differences.
    /// </summary>
    public readonly T* Norms;

    public readonly T* Shift;
    public readonly int Features;

    /// <summary>Packs by differences, the exact form, into <see cref="Length"/> values of aligned memory.</summary>
    public Panels(in Formula<T> formula, T* centers, int count, int features, T* memory)
    {
        Formula = formula;
        Values = memory;
        Count = count;
        Features = features;
        Packing.Pack(centers, 1, features, features, count, memory);
    }

    private Panels(in Panels<T> packed, T* norms, T* shift)
    {
        this = packed;
        Norms = norms;
        Shift = shift;
    }

    public int Count { get; init; }

    /// <summary>
    /// The short form's error in a kernel value is a few times ε × gamma × R², for centers within R of the shift,
    /// wherever the row lies: a far row has a large error in a distance whose kernel value is 0 anyway.
    /// </summary>
    private static double MaxGammaRadiusSquared => typeof(T) == typeof(double) ? 64 : 16;

    public static long Length(int count, int features) => Blocking.Padded<T>(count) * (features + 1L) + features;

    /// <summary>Shifts the panels, in place, to the short form where that is both faster and accurate.</summary>
    [MethodImpl(Jit.Hot)]
    public Panels<T> Shortened(T* centers)
    {
        if (Formula.Kind != FormulaKind.Gaussian || Features < MinShortFormFeatures || Count == 0)
            return this;
        int padded = Blocking.Padded<T>(Count), width = Blocking.PanelWidth<T>();
        T* norms = Values + (nint)padded * Features, shift = norms + padded;
        new Span<T>(norms, padded + Features).Clear();
        T share = T.One / T.CreateTruncating(Count);
        for (nint c = 0; c < Count; c++)
        {
            for (int j = 0; j < Features; j++)
                shift[j] += share * centers[c * Features + j];
        }
        for (nint c = 0; c < Count; c++)
        {
            // The same chain as the tile's dot product, so a center's distance to itself is exactly 0.
            T norm = T.Zero;
            for (int j = 0; j < Features; j++)
            {
                T value = centers[c * Features + j] - shift[j];
                norm = T.MultiplyAddEstimate(value, value, norm);
            }
            if (!(Formula.Gamma * double.CreateTruncating(norm) <= MaxGammaRadiusSquared))
                return this;
            norms[c] = norm;
        }
        for (int first = 0; first < Count; first += width)
        {
            T* line = Values + (nint)first * Features;
            for (int j = 0; j < Features; j++, line += width)
            {
                for (int c = Math.Min(width, Count - first) - 1; c >= 0; c--)
                    line[c] -= shift[j];
            }
        }
        return new Panels<T>(this, norms, shift);
    }
}
