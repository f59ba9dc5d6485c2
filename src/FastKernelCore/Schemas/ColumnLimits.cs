namespace FastKernelCore;

/// <summary>The limits on columns that the manual states.</summary>
internal static class ColumnLimits
{
    /// <summary>Encoded features of the view with a 0/1 column for each category.</summary>
    public const int Features = 250_000;

    /// <summary>
    /// Classes of a target; and in that view, categories of a column that the user calls categorical.
    /// </summary>
    public const int Categories = 10_000;

    /// <summary>In that view, categories of any other text column; one with more is left out.</summary>
    public const int InferredCategories = 1000;

    /// <summary>Levels of a typed column.</summary>
    public const int Levels = 100_000;
}
