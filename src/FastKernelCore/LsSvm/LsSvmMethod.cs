namespace FastKernelCore;

/// <summary>Which LS-SVM to fit.</summary>
public enum LsSvmMethod
{
    /// <summary>Ridge regression on the Nyström features of m centers: O(nm²) to fit and O(m) to score.</summary>
    FixedSize,

    /// <summary>The dual system over all rows: O(n³) to fit and O(n) to score.</summary>
    Exact,
}
