using System.Diagnostics;
using System.Numerics.Tensors;

namespace FastKernelCore.Benchmarks;

/// <summary>The tables of <c>bench peers</c>.</summary>
/// <param name="outcomes">What was measured.</param>
/// <param name="peaks">The FMA peak in FLOP/s, by the number of threads.</param>
/// <param name="avx2Peaks">The same without AVX-512, if that was measured.</param>
internal sealed class PeersReport(Outcome[] outcomes, Dictionary<int, double> peaks, Dictionary<int, double>? avx2Peaks)
{
    public string Write(Datasets data)
    {
        string[][] races = [.. outcomes.SelectMany(Races)], extras = [.. outcomes.SelectMany(Extras)];
        List<string> parts = [];
        if (races.Length > 0)
            parts.Add(Text.Table(["#", "work", "ours", "peer", "its time", "ratio", "answers"], races));
        string[] widest = [Platform.VectorBits == 512 ? "AVX-512" : $"{Platform.VectorBits}-bit", "of peak"];
        string[] avx2 = avx2Peaks is null ? [] : ["AVX2", "of peak"];
        parts.Add(Text.Table(["#", "work", "threads", .. widest, .. avx2], outcomes.Select(Widths)));
        if (extras.Length > 0)
            parts.Add(Text.Table(["#", "also", "measured"], extras));
        parts.Add(string.Concat(Circumstances(data).Select(line => $"- {line}\n")));
        return string.Join('\n', parts);
    }

    private static IEnumerable<string[]> Races(Outcome outcome) => outcome.Rivals.Select((peer, index) => (string[])
    [
        index == 0 ? outcome.Workload.Row : "",
        index == 0 ? outcome.Workload.Title : "",
        Text.Time(outcome.Ours.Seconds / outcome.Divisor),
        peer.Rival.Contestant.Name + (peer.Measurement?.Form is { Length: > 0 } form ? $" ({form})" : ""),
        peer.Measurement is null ? "" : Text.Time(peer.Measurement.Seconds * peer.Rival.Calls / outcome.Divisor),
        outcome.Ratio(peer) is double ratio ? Text.Times(ratio) : "",
        peer.Found,
    ]);

    private static IEnumerable<string[]> Extras(Outcome outcome)
    {
        Workload workload = outcome.Workload;
        string[] Line(string what, string measured) => [workload.Id.Replace('-', ' '), what, measured];

        if (workload.ReportsTail && outcome.Ours.Tail is double tail)
            yield return Line("p99 over p50", Text.Times(tail));
        if (workload.ReportsBytes && outcome.Serial?.AllocatedBytes is long bytes)
            yield return Line("bytes allocated, on one thread", $"{bytes}");
        foreach (RivalOutcome peer in outcome.Rivals.Where(peer => peer.Agrees && peer.Rival.ReportsMemory))
        {
            long ours = outcome.Ours.PeakBytes, theirs = peer.Measurement!.PeakBytes;
            string measured = $"{Text.Times((double)theirs / ours)} ({Text.Megabytes(theirs)}, {Text.Megabytes(ours)})";
            yield return Line("the peer's peak memory over ours", measured);
        }
        if (outcome.TwoThreadGain is double gain)
            yield return Line("two threads against one", Text.Times(gain));
        if (outcome.Growth is double growth)
            yield return Line("time for ten times the rows", Text.Times(growth));
    }

    private static double? Share(Outcome outcome, Measurement measurement, Dictionary<int, double> peaks) =>
        outcome.Flops / measurement.Seconds / peaks[outcome.Threads];

    private static string Describe(Dictionary<int, double> peaks) =>
        string.Join(", ", peaks.Select(peak => $"{peak.Value / 1e9:F0} GFLOP/s on {Threads(peak.Key)}"));

    private static string Threads(int count) => count > 1 ? $"{count} threads" : $"{count} thread";

    private static string Version(Type type) =>
        FileVersionInfo.GetVersionInfo(type.Assembly.Location).ProductVersion!.Split('+')[0];

    private string[] Widths(Outcome outcome)
    {
        string[] Cells(Measurement measurement, Dictionary<int, double> peaks) =>
        [
            Text.Time(measurement.Seconds / outcome.Divisor),
            Share(outcome, measurement, peaks) is double share ? Text.Percent(share) : "",
        ];

        return
        [
            outcome.Workload.Row, outcome.Workload.Title, $"{outcome.Threads}", .. Cells(outcome.Ours, peaks),
            .. avx2Peaks is null ? [] : Cells(outcome.Avx2!, avx2Peaks),
        ];
    }

    private IEnumerable<string> Circumstances(Datasets data)
    {
        string source = data.Folder is null ? "generated, in the shapes of the named sets" : "the named sets";
        yield return $"Data: {source}.";
        yield return $"Machine: {Machine.Description}.";
        string withAvx2 = avx2Peaks is null ? "" : $"; with AVX2, {Describe(avx2Peaks)}";
        yield return $"FMA peak: {Describe(peaks)}{withAvx2}.";
        yield return $"Our solvers: {Machine.Lapack}.";
        RivalOutcome[] peers = [.. outcomes.SelectMany(outcome => outcome.Rivals)];
        if (peers.Length == 0)
            yield break;
        yield return $".NET peers: System.Numerics.Tensors {Version(typeof(TensorPrimitives))}, ONNX Runtime "
            + $"{Version(typeof(Microsoft.ML.OnnxRuntime.OrtValue))}, NumFlat {Version(typeof(NumFlat.Kernel))}.";
        foreach (string versions in Interpreters.Versions)
            yield return $"{versions}.";
        IEnumerable<string> onBlas =
            from peer in peers
            where peer.Measurement?.Blas is not null
            select $"BLAS that {peer.Rival.Contestant.Language} ran: {peer.Measurement!.Blas}.";
        foreach (string line in onBlas.Distinct())
            yield return line;
    }
}
