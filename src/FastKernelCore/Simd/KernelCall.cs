using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// One request to the kernel loops: rows against packed centers, as kernel values or summed with coefficients.
/// </summary>
internal unsafe struct KernelCall<T> : IVectorWork<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Panels<T> Centers;

    /// <summary>Left empty, the kernel values themselves are written.</summary>
    public Coefficients<T> Coefficients;

    /// <summary>How many of the leading outputs to compute.</summary>
    public int Outputs;

    public T* Rows;
    public int Count;
    public T* Destination;
    public nint DestinationStride;

    [MethodImpl(Jit.Inline)]
    public KernelCall(in Panels<T> centers, T* rows, int count, T* destination, nint stride)
    {
        Centers = centers;
        Rows = rows;
        Count = count;
        Destination = destination;
        DestinationStride = stride;
    }

    /// <summary>The whole panels that fit the cache.</summary>
    [MethodImpl(Jit.Inline)]
    public static int CachedCenters(int features) =>
        Math.Max(Blocking.CachedBytes / sizeof(T) / features & -Blocking.PanelWidth<T>(), Blocking.PanelWidth<T>());

    [MethodImpl(Jit.Inline)]
    public void Execute() => Lanes.Run<T, KernelCall<T>>(ref this);

    [MethodImpl(Jit.Loop)]
    public readonly void Run<TVector, TLanes>()
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        ref readonly Formula<T> formula = ref Centers.Formula;
        switch (formula.Kind)
        {
            case FormulaKind.Gaussian when Centers.Norms != null:
                KernelSweep<T, TVector, TLanes, ProductStep, GaussianProfile<T>>.Run(this, new(formula.NegativeExp));
                break;
            case FormulaKind.Gaussian:
                KernelSweep<T, TVector, TLanes, DifferenceStep, GaussianProfile<T>>.Run(this, new(formula.NegativeExp));
                break;
            case FormulaKind.Laplacian:
                KernelSweep<T, TVector, TLanes, DifferenceStep, LaplacianProfile<T>>.Run(
                    this, new(formula.NegativeExp));
                break;
            case FormulaKind.Matern32 or FormulaKind.Matern52:
                KernelSweep<T, TVector, TLanes, DifferenceStep, MaternProfile<T>>.Run(this, formula.Matern);
                break;
            case FormulaKind.Polynomial:
                KernelSweep<T, TVector, TLanes, ProductStep, PolynomialProfile<T>>.Run(this, formula.Polynomial);
                break;
            case FormulaKind.Product:
                KernelSweep<T, TVector, TLanes, ProductStep, IdentityProfile<T>>.Run(this, default);
                break;
            case FormulaKind.SquaredDistance:
                KernelSweep<T, TVector, TLanes, DifferenceStep, IdentityProfile<T>>.Run(this, default);
                break;
            default:
                throw new UnreachableException();
        }
    }
}
