using System.Globalization;
using System.Text.Json.Serialization;

namespace FastKernelCore;

/// <summary>A warning as a value.</summary>
public sealed record ModelWarning
{
    [JsonConstructor]
    internal ModelWarning(WarningKind kind, string message, long? row = null, int? feature = null, int? target = null)
    {
        Kind = kind;
        Message = message;
        Row = row;
        Feature = feature;
        Target = target;
    }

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
