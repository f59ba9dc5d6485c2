namespace FastKernelCore;

/// <summary>
/// A way to pick centers. Get one from <see cref="Selectors"/>; any serves every method that takes centers.
/// </summary>
public abstract class Selector
{
    private protected Selector(string name) => Name = name;

    /// <summary>The selector's name on the command line.</summary>
    public string Name { get; }

    /// <summary>Whether it finds a number of centers by itself when it is given none.</summary>
    internal virtual bool FindsCount => false;

    /// <summary>Whether its choice changes with the kernel's width.</summary>
    internal virtual bool UsesKernel => false;

    /// <summary>Whether it can stop at a <see cref="SelectionRequest.Tolerance"/>.</summary>
    internal virtual bool TakesTolerance => false;

    /// <summary>Whether its own number of centers is final, so that tuning tries no other.</summary>
    internal virtual bool FixesCount => false;

    /// <summary>
    /// Whether a center is a mean of rows, and so would carry their labels into their own validation.
    /// </summary>
    internal virtual bool AveragesRows => false;

    /// <summary>How to get fewer centers from it, as a sentence.</summary>
    internal virtual string WayToFewer => "Ask for fewer centers.";

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    internal abstract CenterSet Select(SelectionRequest request);

    /// <summary>Its choice with the Cholesky factor of all rows, if it finds one on the way; otherwise null.</summary>
    internal virtual CholeskyFactor? Factor(SelectionRequest request) => null;

    /// <summary>Its choice from one pass over every row, if it needs no sample; otherwise null.</summary>
    /// <param name="data">The rows.</param>
    /// <param name="kernel">The kernel of the fit.</param>
    /// <param name="maxCenters">The most centers, if the user has said.</param>
    /// <param name="requireRoom">Told the number of centers as it grows.</param>
    internal virtual CenterSet? SelectInOnePass(
        UnlabelledData data, Kernel kernel, int? maxCenters, Action<int> requireRoom) => null;
}
