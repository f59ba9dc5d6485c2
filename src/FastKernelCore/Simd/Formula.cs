using System.Numerics;

namespace FastKernelCore;

/// <summary>A function of two rows, with its constants ready in the precision of the loops.</summary>
internal readonly struct Formula<T>(FormulaKind kind, double gamma = 1, double offset = 0, int degree = 1)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public readonly FormulaKind Kind = kind;
    public readonly double Gamma = gamma;
    public readonly NegativeExp<T> NegativeExp = new(gamma);
    public readonly MaternProfile<T> Matern = new(gamma, kind == FormulaKind.Matern52 ? 1 / 3.0 : 0);
    public readonly PolynomialProfile<T> Polynomial =
        new(T.CreateTruncating(gamma), T.CreateTruncating(offset), degree);
}
