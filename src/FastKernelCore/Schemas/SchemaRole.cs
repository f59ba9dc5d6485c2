namespace FastKernelCore;

/// <summary>What a model does with a column of its data.</summary>
public enum SchemaRole
{
    /// <summary>One feature.</summary>
    Numeric,

    /// <summary>One feature per category: 1 for the row's category, 0 for the others.</summary>
    Text,

    /// <summary>A label or a regression target.</summary>
    Target,

    /// <summary>Left out of the features, as row ids and row weights are.</summary>
    Ignored,
}
