namespace FastKernelCore.Tests;

/// <summary>Ranks as threads of this process, against one streamed pass over the same rows.</summary>
public class RankTests
{
    private const int Count = 60_000, Columns = 3;

    /// <summary>The first rank and the third have no rows, and the sample fills up within the fourth.</summary>
    private static readonly int[] Starts = [0, 0, 20_000, 20_000, 55_000, Count];

    [Theory]
    [InlineData(true, Learning.None)]
    [InlineData(false, Learning.Metric)]
    public async Task Ranks_give_the_sample_report_and_scores_of_one_stream(bool classify, Learning learn)
    {
        var random = new SeededRandom(3);
        double[] values = [.. Enumerable.Range(0, Count * Columns).Select(i => random.NextNormal() + 1e-5 * i)];
        values[57_001 * Columns] = 1e4;
        var rows = new Rows(values, Columns);
        double[] targets =
            [.. Enumerable.Range(0, Count).Select(i => Math.Sin(rows[i][1]) + rows[i][2] + 0.1 * random.NextNormal())];

        // Most rows have no weight: they still fill the sample, but the fits are short.
        double[] weights = [.. Enumerable.Range(0, Count).Select(i => i % 40 < 4 ? i % 4 : 0.0)];
        int[] labels = [.. targets.Select(target => (int)Math.Clamp(target, 0, 2))];
        long[] groups = [.. Enumerable.Range(0, Count).Select(i => i / 100L)];
        Batches Between(int start, int end) => new(new RowBatch(rows.Slice(start, end - start))
        {
            Labels = classify ? labels.AsMemory(start..end) : default,
            Targets = classify ? default : targets.AsMemory(start..end),
            Weights = weights.AsMemory(start..end),
            Groups = groups.AsMemory(start..end),
        });
        var options = new LsSvmOptions { Centers = 12, Learn = learn, BalanceClasses = classify, Seed = 7 };

        (Model one, RowBatch sample) = LsSvmPipeline.Fit(Between(0, Count), null, classify, options, default)!.Value;
        using var meeting = new Barrier(Starts.Length - 1);
        object[] posted = new object[meeting.ParticipantCount];
        (Model Model, RowBatch Sample)? FitAs(int rank)
        {
            int start = Starts[rank];
            int end = Starts[rank + 1];
            var share = new RankShare(new ThreadRanks(rank, posted, meeting), start, end - start);
            return LsSvmPipeline.Fit(Between(start, end), share, classify, rank == 0 ? options : new(), default);
        }

        var fits = await Task.WhenAll(Enumerable.Range(0, posted.Length).Select(rank => Task.Factory.StartNew(
            () => FitAs(rank), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        Assert.All(fits[1..], fit => Assert.Null(fit));
        (Model shared, RowBatch sharedSample) = fits[0]!.Value;
        Assert.True(sample.Rows.Values.Span.SequenceEqual(sharedSample.Rows.Values.Span));
        Assert.True(sample.Groups.Span.SequenceEqual(sharedSample.Groups.Span));
        Assert.Equal(Count, shared.Report.Rows);
        Assert.Equal(one.Report.CenterRows, shared.Report.CenterRows);
        Assert.Equal(one.Report.Warnings.Select(w => w.Message), shared.Report.Warnings.Select(w => w.Message));
        Assert.Contains(shared.Report.Warnings, warning => warning.Row == 57_001);
        Assert.NotNull(shared.Report.Validation);
        Assert.Equal(one.Safeguards.Ranges!.Values, shared.Safeguards.Ranges!.Values);
        Rows some = rows.Slice(30_000, 200);
        double[] Outputs(Model model) =>
            model is Classifier classifier ? classifier.Probabilities(some) : ((Regressor)model).Predict(some);
        Assert.Equal(Outputs(one), Outputs(shared), (x, y) => Math.Abs(x - y) < 1e-6);
    }

    private sealed class ThreadRanks(int rank, object[] posted, Barrier meeting) : Ranks(rank, posted.Length)
    {
        protected override byte[] Broadcast(byte[] message, CancellationToken cancellation) => Exchange(message)[0];

        protected override void Gather(byte[] message, Action<byte[]> receive, CancellationToken cancellation) =>
            Array.ForEach(Exchange(message)[1..], Own == 0 ? receive : _ => { });

        protected override void Reduce(double[] values, CancellationToken cancellation)
        {
            foreach (double[] theirs in Exchange(values.ToArray()).Skip(1).Where(_ => Own == 0))
                Vectors.AddScaled<double>(values, 1, theirs);
        }

        private T[][] Exchange<T>(T[] own)
        {
            posted[Own] = own;
            Assert.True(meeting.SignalAndWait(TimeSpan.FromMinutes(2)));
            T[][] all = [.. posted.Cast<T[]>()];
            meeting.SignalAndWait();
            return all;
        }
    }
}
