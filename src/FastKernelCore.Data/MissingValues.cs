namespace FastKernelCore.Data;

/// <summary>What becomes of a missing feature value.</summary>
public enum MissingValues
{
    /// <summary>It takes the training mean, and a warning counts them.</summary>
    Mean,

    /// <summary>Its row is dropped, and a warning counts them.</summary>
    Drop,

    /// <summary>It is an error.</summary>
    Refuse,
}
