namespace FastKernelCore;

internal enum FormulaKind
{
    Gaussian,
    Laplacian,
    Matern32,
    Matern52,
    Product,
    Polynomial,
    SquaredDistance,
}
