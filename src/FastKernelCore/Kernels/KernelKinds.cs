namespace FastKernelCore;

internal static class KernelKinds
{
    /// <summary>
    /// Whether the kernel is a function of the distance, with a width sigma and the value 1 at distance 0.
    /// </summary>
    public static bool IsRadial(this KernelKind kind) => kind switch
    {
        KernelKind.Gaussian or KernelKind.Laplacian or KernelKind.Matern32 or KernelKind.Matern52 => true,
        KernelKind.Linear or KernelKind.Polynomial => false,
        _ => throw kind.Unsupported(),
    };

    /// <summary>
    /// What every switch over kinds ends in, so that a kind which was left out never passes for another.
    /// </summary>
    public static ArgumentException Unsupported(this KernelKind kind) =>
        new($"There is no kernel of kind {kind} here.");
}
