using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>One pass over the records of a file of any format that are rows, and not totals or notes.</summary>
/// <param name="layout">The file.</param>
/// <param name="summaries">The records that are no rows; null if all count.</param>
internal sealed class RowReader(Layout layout, SummaryRows? summaries) : IDisposable
{
    private long _record;
    private Sighting _skipped;

    /// <summary>Stands on the current row.</summary>
    public RecordReader Records { get; } = layout.Open();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        while (Records.Read())
        {
            _record++;
            if (summaries?.LabelOf(Records, _record) is not string label)
                return true;
            _skipped = _skipped.Plus(new Sighting(1, Records.Line, label));
        }
        if (Records.AmbiguousNumber is string text)
        {
            throw layout.Error($"the point in {Wording.Quote(text)} may group thousands, since other numbers have a "
                + "decimal comma; give DataOptions.DecimalComma = false|true.");
        }
        return false;
    }

    public void Report(List<string> warnings)
    {
        Records.Report(warnings);
        if (_skipped.Count > 0)
        {
            string first = _skipped.Text is "" ? "the sums" : Wording.Quote(_skipped.Text);
            warnings.Add($"Left out {Wording.Count(_skipped.Count, "row")} of totals, notes or repeated names, "
                + $"first {first} on {layout.Mention(_skipped.Line)}; DataOptions.KeepTotals keeps them.");
        }
    }

    public void Dispose() => Records.Dispose();
}
