using FastKernelCore.Data;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// <c>bench scale</c>: more rows than memory, a problem of the paper's size, and ten thousand centers.
/// </summary>
internal sealed class ScaleCommand(Datasets data, bool withPeers)
{
    private const int Features = 54, Centers = 500, TestRows = 50_000, PeerCenters = 5000;

    private static readonly LabelledRows PaperSized = new("generated", 531_012, TestRows, Features, Scaling.None);

    private static readonly Workload Streamed = new("scale-stream", "streamed fit",
        data => data.Expansion(0, Centers, Features, sigma: 7) with { Cost = 100 }, FitCalls.Stream);

    private static readonly Workload Paper = new("scale-paper", "tuned fit",
        data => data.Load(PaperSized, 1, Centers, TestRows), FitCalls.TuneAll);

    private static readonly Workload ManyCenters = new("scale-centers", "fit",
        data => Catalog.Ijcnn1(data, PeerCenters, LabelledRows.Ijcnn1.TestRows), FitCalls.Fit);

    public static string[] Parts { get; } = ["stream", "paper", "centers"];

    public static IEnumerable<Workload> Workloads => [Streamed, Paper, ManyCenters];

    private Datasets Generated => data with { Folder = null };

    public int Run(string[] parts, string? markdown)
    {
        Dictionary<string, MarkedSection?> sections = parts.Distinct()
            .ToDictionary(part => part, part => markdown is null ? null : new MarkedSection(markdown, part));
        foreach ((string part, MarkedSection? section) in sections)
        {
            string report = part switch
            {
                "stream" => Stream(),
                "paper" => TunePaperSized(),
                _ => AgainstCenters(),
            };
            report += $"- Machine: {Machine.Description}; {Machine.Lapack}.\n";
            Console.WriteLine(report);
            section?.Replace(report);
        }
        return 0;
    }

    /// <summary>Each workload once, in this process.</summary>
    public int Dry()
    {
        using var folder = new WorkFolder();
        foreach (Workload workload in Workloads)
        {
            Problem problem = workload == Streamed ? OnDisk(folder, data.Rows(1_000_000)) : workload.Make(data);
            Form form = workload.Ours(problem, Environment.ProcessorCount);
            form.Run();
            if (form.Answer().Length != problem.TestLabels.Length)
                throw new BenchException($"Workload {workload.Id} did not label every test row.");
        }
        return 0;
    }

    private static Result Measure(Workload workload, Problem problem, Contestant? peer = null)
    {
        Console.Error.WriteLine($"{workload.Title}: {peer?.Name ?? "FastKernelCore"}, m = {problem.CenterCount}");
        using var contest = new Contest(workload, problem);
        Measurement measurement = contest.Measure(peer ?? workload.Library, Environment.ProcessorCount);
        return new(measurement, Agreement.Accuracy(problem, measurement.Answer));
    }

    private static string Table(string[] names, IEnumerable<(string[] Names, Result Result)> lines) => Text.Table(
        [.. names, "time", "peak memory", "test accuracy", "settings"],
        lines.Select(line => (string[])
        [
            .. line.Names, Text.Time(line.Result.Seconds), Text.Megabytes(line.Result.PeakBytes),
            Text.Percent(line.Result.Accuracy, 2), line.Result.Measurement.Choices ?? "",
        ])) + "\n";

    private string Stream()
    {
        int[] counts = [data.Rows(1_000_000), data.Rows(10_000_000)];
        Result[] results = [.. counts.Select(count =>
        {
            using var folder = new WorkFolder();
            return Measure(Streamed, OnDisk(folder, count));
        })];
        string[] Sizes(int count) => [$"{count:N0}", $"{Features}", $"{data.Centers(Centers)}"];

        return Table(["rows", "features", "centers"], counts.Select(Sizes).Zip(results));
    }

    /// <summary>The streamed problem, with its rows in a .npy file that is written a batch at a time.</summary>
    private Problem OnDisk(WorkFolder folder, int count)
    {
        const int BatchRows = 10_000;
        long bytes = count * (Features + 1L) * sizeof(double);
        long free = new DriveInfo(folder.Location).AvailableFreeSpace;
        if (bytes > free)
        {
            throw new BenchException(
                $"The rows need {Text.Megabytes(bytes)} under artifacts/; {Text.Megabytes(free)} are free.");
        }

        // The test rows come first, so the file never holds them.
        var generator = new Generator(Features);
        (double[] testRows, double[] testLabels) = generator.Next(data.Rows(TestRows));
        string path = folder.PathOf("rows.npy");
        using (FileStream file = File.Create(path))
        {
            NpyWriter.Write(file, Features + 1, Batches());
            file.Flush(flushToDisk: true);
        }
        return Streamed.Make(Generated) with { DataFile = path, TestRows = testRows, TestLabels = testLabels };

        IEnumerable<Rows> Batches()
        {
            double[] batch = new double[BatchRows * (Features + 1)];
            for (int done = 0; done < count; done += BatchRows)
            {
                (double[] rows, double[] labels) = generator.Next(Math.Min(BatchRows, count - done));
                for (int i = 0; i < labels.Length; i++)
                {
                    Array.Copy(rows, i * Features, batch, i * (Features + 1), Features);
                    batch[i * (Features + 1) + Features] = labels[i];
                }
                yield return new Rows(batch.AsMemory(0, labels.Length * (Features + 1)), Features + 1);
            }
        }
    }

    private string TunePaperSized()
    {
        Problem problem = Paper.Make(Generated);
        Result result = Measure(Paper, problem);
        string[] sizes = [$"{problem.RowCount:N0}", $"{Features}", $"{problem.CenterCount}"];
        return Table(["rows", "features", "centers"], [(sizes, result)]);
    }

    private string AgainstCenters()
    {
        int[] counts = [250, 500, 1000, 2000, PeerCenters, 10_000];
        Dictionary<int, Result> ours = counts.ToDictionary(
            count => count, count => Measure(ManyCenters, Catalog.Ijcnn1(data, count, LabelledRows.Ijcnn1.TestRows)));
        List<(string[], Result)> lines =
            [.. ours.Select(pair => ((string[])["FastKernelCore", $"{data.Centers(pair.Key):N0}"], pair.Value))];
        string peers = "";
        if (withPeers)
        {
            Problem problem = ManyCenters.Make(data);
            Result ridge = Measure(ManyCenters, problem, Catalog.NystroemRidge);
            Contestant svc = Catalog.Python("`SVC` (LIBSVM, one thread)", "svc");
            lines.Add(([Catalog.NystroemRidge.Name, $"{problem.CenterCount:N0}"], ridge));
            lines.Add(([svc.Name, ""], Measure(ManyCenters, problem, svc)));
            peers = $"- Peers: {string.Join("; ", Interpreters.Versions)}; on {ridge.Measurement.Blas}.\n";
        }
        return Table(["fit", "centers"], lines) + peers
            + $"- Data: {(data.Folder is null ? "generated, in the shape of " : "")}ijcnn1.\n";
    }

    private sealed record Result(Measurement Measurement, double Accuracy)
    {
        public double Seconds => Measurement.Seconds;

        public long PeakBytes => Measurement.PeakBytes;
    }
}
