namespace FastKernelCore;

/// <summary>
/// How more than two classes become two-class problems. All share one set of centers, and so one kernel row.
/// </summary>
public enum Coding
{
    /// <summary>One output for each pair of classes, fitted on that pair's rows. The most accurate.</summary>
    OneVersusOne,

    /// <summary>One output for each class, against all others.</summary>
    OneVersusRest,

    /// <summary>One output for each bit of the class's number: the fewest outputs.</summary>
    MinimumOutput,
}
