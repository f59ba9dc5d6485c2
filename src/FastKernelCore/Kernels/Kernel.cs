using System.Numerics;

namespace FastKernelCore;

/// <summary>
/// An immutable kernel function k(x, y). <see cref="Pack{T}"/> readies centers for the vector routines.
/// </summary>
/// <remarks>
/// Where the exponential is below 2⁻⁵⁰⁰ (2⁻⁶⁰ in single precision) the value is 0, so it never slows
/// later arithmetic. The factories allocate only the kernel itself, and packing about one copy of the centers.
/// </remarks>
public sealed record Kernel
{
    private const int MaxDegree = 64;
    private const double MaxSigma = 1e150;
    private const double MaxSingleGamma = 1e30;

    private Kernel(KernelKind kind, double? sigma, double gamma, int degree = 1, double offset = 0)
    {
        Kind = kind;
        Sigma = sigma;
        Gamma = gamma;
        Degree = degree;
        Offset = offset;
    }

    /// <summary>x·y.</summary>
    public static Kernel Linear { get; } = new(KernelKind.Linear, null, 1);

    /// <summary>The family.</summary>
    public KernelKind Kind { get; }

    /// <summary>
    /// The width σ of a Gaussian, Laplacian or Matérn kernel; <see langword="null"/> for the others.
    /// </summary>
    public double? Sigma { get; }

    /// <summary>
    /// The factor of the distance or dot product: 1 / 2σ² (Gaussian), 1 / σ (Laplacian), √3 / σ or √5 / σ
    /// (Matérn), 1 (linear), or as given.
    /// </summary>
    public double Gamma { get; }

    /// <summary>The degree of a polynomial kernel; 1 for the others.</summary>
    public int Degree { get; }

    /// <summary>The constant term of a polynomial kernel; 0 for the others.</summary>
    public double Offset { get; }

    /// <summary>exp(−‖x − y‖² / 2σ²).</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="sigma"/> is not between 10⁻¹⁵⁰ and 10¹⁵⁰.
    /// </exception>
    public static Kernel Gaussian(double sigma) => new(KernelKind.Gaussian, CheckSigma(sigma), 0.5 / (sigma * sigma));

    /// <summary>exp(−gamma ‖x − y‖²): the Gaussian kernel as LIBSVM and scikit-learn write it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="gamma"/> gives no sigma between 10⁻¹⁵⁰ and 10¹⁵⁰.
    /// </exception>
    public static Kernel GaussianFromGamma(double gamma) =>
        new(KernelKind.Gaussian, CheckSigma(Math.Sqrt(0.5 / Guard.Positive(gamma, nameof(gamma)))), gamma);

    /// <summary>exp(−‖x − y‖₂ / σ).</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="sigma"/> is not between 10⁻¹⁵⁰ and 10¹⁵⁰.
    /// </exception>
    public static Kernel Laplacian(double sigma) => new(KernelKind.Laplacian, CheckSigma(sigma), 1 / sigma);

    /// <inheritdoc cref="KernelKind.Matern32"/>
    /// <inheritdoc cref="Laplacian" path="/exception"/>
    public static Kernel Matern32(double sigma) => new(KernelKind.Matern32, CheckSigma(sigma), Math.Sqrt(3) / sigma);

    /// <inheritdoc cref="KernelKind.Matern52"/>
    /// <inheritdoc cref="Laplacian" path="/exception"/>
    public static Kernel Matern52(double sigma) => new(KernelKind.Matern52, CheckSigma(sigma), Math.Sqrt(5) / sigma);

    /// <summary>(gamma x·y + offset)^degree.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The degree is not from 1 to 64, gamma is not positive, or the offset is negative, which would not give a kernel.
    /// </exception>
    public static Kernel Polynomial(int degree, double gamma = 1, double offset = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(degree, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(degree, MaxDegree);
        if (offset != 0)
            Guard.Positive(offset, nameof(offset));
        return new(KernelKind.Polynomial, null, Guard.Positive(gamma, nameof(gamma)), degree, offset);
    }

    /// <summary>k(x, y) for one pair, in scalar code. Allocates nothing.</summary>
    /// <exception cref="ArgumentException">The rows differ in length, or a value is not finite.</exception>
    public double Evaluate(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Guard.Length(y.Length, x.Length, nameof(y));
        Guard.Finite(x, x.Length, nameof(x));
        Guard.Finite(y, y.Length, nameof(y));
        return Sigma is null ? OfProduct(Vectors.Dot(x, y)) : Math.Exp(-Exponent(x, y));
    }

    /// <summary>
    /// Copies row-major centers into the layout that the vector routines read. Pack once, then use from any thread.
    /// </summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
    /// <exception cref="ArgumentException">The values do not fill whole rows, or one is not finite.</exception>
    /// <exception cref="NotSupportedException">
    /// <typeparamref name="T"/> is another type, or cannot hold gamma.
    /// </exception>
    public PackedCenters<T> Pack<T>(ReadOnlySpan<T> centers, int features)
        where T : unmanaged, IFloatingPointIeee754<T> => new(this, centers, features);

    /// <inheritdoc cref="Pack{T}"/>
    public PackedCenters<double> Pack(Rows centers) => Pack(centers.Values.Span, centers.Columns);

    /// <summary>The kernel as one would write it, such as "Gaussian(sigma: 2)".</summary>
    public override string ToString() => Kind switch
    {
        KernelKind.Linear => "Linear",
        KernelKind.Polynomial =>
            FormattableString.Invariant($"Polynomial(degree: {Degree}, gamma: {Gamma}, offset: {Offset})"),
        _ => FormattableString.Invariant($"{Kind}(sigma: {Sigma})"),
    };

    /// <summary>The radial kernel of this width.</summary>
    internal static Kernel Radial(KernelKind kind, double sigma) => kind switch
    {
        KernelKind.Gaussian => Gaussian(sigma),
        KernelKind.Laplacian => Laplacian(sigma),
        KernelKind.Matern32 => Matern32(sigma),
        KernelKind.Matern52 => Matern52(sigma),
        _ => throw kind.Unsupported(),
    };

    /// <summary>A stored kernel, with sigma and gamma both exactly as they were.</summary>
    internal static Kernel Restore(KernelKind kind, double? sigma, double gamma, int degree, double offset)
    {
        if (kind == KernelKind.Linear)
            return Linear;
        if (kind == KernelKind.Polynomial)
            return Polynomial(degree, gamma, offset);

        // A missing sigma is refused as out of range.
        Kernel radial = Radial(kind, sigma ?? 0);
        return kind == KernelKind.Gaussian && radial.Gamma != gamma ? GaussianFromGamma(gamma) : radial;
    }

    /// <summary>k(x, x).</summary>
    internal double Diagonal<T>(ReadOnlySpan<T> x)
        where T : unmanaged, IFloatingPointIeee754<T> =>
            Sigma is null ? OfProduct(double.CreateTruncating(Vectors.Dot(x, x))) : 1;

    /// <summary>−log k(x, y) of a radial kernel.</summary>
    internal double Exponent<T>(ReadOnlySpan<T> x, ReadOnlySpan<double> y)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double squared = 0;
        for (int j = 0; j < x.Length; j++)
        {
            double difference = double.CreateTruncating(x[j]) - y[j];
            squared += difference * difference;
        }
        double s = Gamma * Math.Sqrt(squared);
        double bounded = Math.Min(s, 1e150);
        return Kind switch
        {
            KernelKind.Gaussian => Gamma * squared,
            KernelKind.Laplacian => s,
            KernelKind.Matern32 => s - Math.Log(1 + bounded),
            KernelKind.Matern52 => s - Math.Log(1 + bounded + bounded * bounded / 3),
            _ => throw Kind.Unsupported(),
        };
    }

    internal Formula<T> Formula<T>()
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (typeof(T) != typeof(double) && typeof(T) != typeof(float))
            throw new NotSupportedException($"The kernel routines take double or float, not {typeof(T).Name}.");
        if (typeof(T) == typeof(float) && Gamma is > MaxSingleGamma or < 1 / MaxSingleGamma)
        {
            throw new NotSupportedException(
                $"Single precision takes gamma from 1e-30 to 1e30, not {Guard.Text(Gamma)}.");
        }
        FormulaKind kind = Kind switch
        {
            KernelKind.Gaussian => FormulaKind.Gaussian,
            KernelKind.Laplacian => FormulaKind.Laplacian,
            KernelKind.Matern32 => FormulaKind.Matern32,
            KernelKind.Matern52 => FormulaKind.Matern52,
            KernelKind.Linear => FormulaKind.Product,
            KernelKind.Polynomial => FormulaKind.Polynomial,
            _ => throw Kind.Unsupported(),
        };
        return new Formula<T>(kind, Gamma, Offset, Degree);
    }

    private static double CheckSigma(double sigma) => sigma is >= 1 / MaxSigma and <= MaxSigma
        ? sigma
        : throw new ArgumentOutOfRangeException(
            nameof(sigma), $"sigma must be between 1e-150 and 1e150, but is {Guard.Text(sigma)}.");

    private double OfProduct(double product) => Kind switch
    {
        KernelKind.Linear => product,
        KernelKind.Polynomial => Math.Pow(Gamma * product + Offset, Degree),
        _ => throw Kind.Unsupported(),
    };
}
