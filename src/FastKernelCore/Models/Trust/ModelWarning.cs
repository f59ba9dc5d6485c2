using System.Globalization;
using System.Text.Json.Serialization;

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

/// <summary>A warning as a value.</summary>
public sealed record ModelWarning
{
    [JsonConstructor]
    internal ModelWarning(WarningKind kind, string message, long? row = null, int? feature = null, int? target = null) =>
        (Kind, Message, Row, Feature, Target) = (kind, message, row, feature, target);

    /// <summary>What is wrong.</summary>
    public WarningKind Kind { get; }

    /// <summary>The cause and what helps, for people. It counts rows and features from 1.</summary>
    public string Message { get; }

    /// <summary>The row in question, counted from 0.</summary>
    public long? Row { get; }

    /// <summary>The feature in question, counted from 0. A column of categories is several features.</summary>
    public int? Feature { get; }

    /// <summary>The target in question, counted from 0.</summary>
    public int? Target { get; }

    /// <inheritdoc cref="Message"/>
    public override string ToString() => Message;

    /// <summary>A value as it stood in the user's file, so that it can be searched for.</summary>
    internal static string Text(double value) => value.ToString("G12", CultureInfo.InvariantCulture);

    /// <summary>The day of some Unix seconds.</summary>
    internal static string DateText(double seconds) => Math.Abs(seconds) < 6e10
        ? DateTime.UnixEpoch.AddSeconds(seconds).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
        : Text(seconds);

    internal static string NameOf(int feature, IReadOnlyList<string>? names) =>
        names is null ? $"feature {feature + 1}" : $"column '{names[feature]}'";
}
