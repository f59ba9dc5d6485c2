namespace FastKernelCore;

/// <summary>A value far from the others of its column.</summary>
/// <param name="Row">Counted from 0.</param>
/// <param name="Column">Counted from 0.</param>
/// <param name="Value">The value.</param>
/// <param name="Low">Nearly all others lie above this.</param>
/// <param name="High">And below this.</param>
internal sealed record WildValue(long Row, int Column, double Value, double Low, double High)
{
    public ModelWarning Warning(WarningKind kind, string column, string advice)
    {
        string bulk = $"nearly all rows lie between {Guard.Text(Low)} and {Guard.Text(High)}";
        string message = $"Row {Row + 1} has {ModelWarning.Text(Value)} in {column}, where {bulk}. {advice}";
        int? feature = kind == WarningKind.WildFeature ? Column : null;
        int? target = kind == WarningKind.WildTarget ? Column : null;
        return new ModelWarning(kind, message, Row, feature: feature, target: target);
    }
}
