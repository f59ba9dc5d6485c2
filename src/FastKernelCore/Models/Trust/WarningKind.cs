namespace FastKernelCore;

/// <summary>Why a model, or one of its answers, should not be trusted as it is.</summary>
public enum WarningKind
{
    /// <summary>On held-out rows the model does no better than the commonest class, or the mean.</summary>
    NoBetterThanGuessing,

    /// <summary>A class is never predicted, or hardly ever.</summary>
    ClassNeverPredicted,

    /// <summary>One training value of a feature lies far from all others.</summary>
    WildFeature,

    /// <summary>One training target lies far from all others.</summary>
    WildTarget,

    /// <summary>One feature alone gives the target away.</summary>
    TargetLeak,

    /// <summary>A scored value lies far outside the training range.</summary>
    OutsideTrainingRange,

    /// <summary>A projection keeps every axis, so its residual is always 0.</summary>
    ResidualAlwaysZero,

    /// <summary>
    /// A column or some rows of a table were left out, or a value was read in a way that was guessed.
    /// </summary>
    Data,

    /// <summary>A few large errors make most of the squared loss.</summary>
    HeavyTails,

    /// <summary>Whole numbers were taken for classes, but a regression predicts them better.</summary>
    RegressionDoesBetter,

    /// <summary>A scored column as a whole lies elsewhere than it did in training, as after a change of unit.</summary>
    ColumnMoved,

    /// <summary>The training rows clearly move the other way than a column's constraint allows.</summary>
    ConstraintAgainstData,
}
