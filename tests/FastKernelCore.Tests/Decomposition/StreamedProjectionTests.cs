namespace FastKernelCore.Tests;

// A fit that ended beside the allocation test would hand it an arena with idle buffers.
[Collection(nameof(Alone))]
public class StreamedProjectionTests
{
    /// <summary>More rows than a sample holds.</summary>
    private static readonly Rows Large = Generate.NormalRows(60_000, 2, 1, scale: 3, offset: 50);

    private static readonly Rows Fresh = Large.Slice(59_000, 20);

    [Theory]
    [InlineData(Scaling.None, true)]
    [InlineData(Scaling.Standard, false)]
    public void Streamed_nystrom_equals_the_fit_in_memory(Scaling scaling, bool center)
    {
        Selector given = Selectors.Given(Large.Slice(0, 15));
        var options = new ProjectionOptions { Selector = given, Scaling = scaling, SubtractMean = center };
        options = options with { Components = 4 };
        var source = new Source(Large, 777);
        Projection streamed = KernelPca.Nystrom(source, options), whole = KernelPca.Nystrom(Large, options);
        Methods.AssertSame(whole, streamed, Fresh, 1e-8);
        Assert.Equal((60_000, 2), (streamed.Report.Rows, source.Passes));
        Assert.Equal(whole.Report.Residual!.Value, streamed.Report.Residual!.Value, 1e-10);
    }

    [Theory]
    [InlineData(null, 2)]
    [InlineData(30, 3)]
    public void Streamed_shadows_equal_the_fit_in_memory(int? centers, int passes)
    {
        var options = new ProjectionOptions { Scaling = Scaling.Standard, Centers = centers, Components = 4 };
        var source = new Source(Large, 100);
        Projection streamed = KernelPca.ReducedSet(source, options), whole = KernelPca.ReducedSet(Large, options);
        Assert.Equal(whole.Report.CenterRows, streamed.Report.CenterRows);
        Assert.Equal(whole.Report.CenterWeights, streamed.Report.CenterWeights);
        Methods.AssertSame(whole, streamed, Fresh, 1e-8);
        Assert.Equal((60_000, passes), (streamed.Report.CenterWeights.Sum(), source.Passes));
    }

    [Fact]
    public void Streamed_greedy_keeps_its_name_and_equals_the_fit_in_memory_on_its_pivots()
    {
        var options = new ProjectionOptions { Kernel = Kernel.Gaussian(3), Components = 3 };
        var source = new Source(Large, 5000);
        Projection streamed = KernelPca.Greedy(source, options with { Centers = 20 });
        Assert.Equal(("greedy", "greedy", 2), (streamed.Report.Method, streamed.Report.Selector, source.Passes));
        Selector same = Selectors.Given(streamed.GetCenters());
        Methods.AssertSame(KernelPca.Nystrom(Large, options with { Selector = same }), streamed, Fresh, 1e-8);
    }

    [Fact]
    public void Centers_from_the_sample_are_named_by_their_rows_in_the_source()
    {
        var options = new ProjectionOptions { Kernel = Kernel.Gaussian(3), Components = 3 };
        ProjectionOptions selecting = options with { Selector = Selectors.RpCholesky(), Centers = 40 };
        Projection streamed = KernelPca.Nystrom(new Source(Large, 5000), selecting);
        Assert.Contains(streamed.Report.CenterRows, row => row >= 50_000);
        Selector same = Selectors.Given(Large.Gather([.. streamed.Report.CenterRows]));
        Methods.AssertSame(KernelPca.Nystrom(Large, options with { Selector = same }), streamed, Fresh, 1e-8);
    }

    [Fact]
    public void A_small_source_gives_the_same_file_in_one_pass()
    {
        Rows rows = Large.Slice(0, 900);
        var source = new Source(rows, 7);
        Assert.Equal(Check.Saved(KernelPca.Nystrom(rows)), Check.Saved(KernelPca.Nystrom(source)));
        Assert.Equal(1, source.Passes);
    }

    [Fact]
    public void Memory_does_not_grow_with_the_rows()
    {
        static long Allocated(int repeats)
        {
            // Takes away the last fit's arena. What is left in it depends on earlier tests and on the collector.
            _ = Arena.Open(limitBytes: 0);
            long before = GC.GetAllocatedBytesForCurrentThread();
            KernelPca.Nystrom(new Source(Large, 20_000) { Repeats = repeats }, new() { Centers = 20, Threads = 1 });
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first fit sizes the thread's own buffers. After it, each further row costs less than one byte.
        Allocated(2);
        Assert.InRange(Allocated(12) - Allocated(2), long.MinValue, 600_000);
    }

    [Fact]
    public void A_source_with_weights_or_a_bad_value_is_refused()
    {
        var weighted = new Source(Large, 10) { Weighted = true };
        Check.Refuses<ArgumentException>("weights", () => KernelPca.Nystrom(weighted));
        var bad = new Source(Generate.Points(0, 1, 2, double.NaN), 2);
        Check.Refuses<ArgumentException>("Row 3, column 0", () => KernelPca.ReducedSet(bad));
    }

    /// <summary>Reuses one buffer, as a reader does.</summary>
    private sealed class Source(Rows rows, int batch) : IRowSource
    {
        public int Passes { get; private set; }

        public int Repeats { get; init; } = 1;

        public bool Weighted { get; init; }

        public IEnumerable<RowBatch> ReadBatches()
        {
            Passes++;
            double[] buffer = new double[batch * rows.Columns];
            for (int top = 0; top < Repeats * rows.Count; top += batch)
            {
                Rows part = rows.Slice(top % rows.Count, Math.Min(batch, rows.Count - top % rows.Count));
                part.Values.CopyTo(buffer);
                var copy = new Rows(buffer.AsMemory(0, part.Values.Length), rows.Columns);
                yield return new RowBatch(copy) { Weights = new double[Weighted ? part.Count : 0] };
            }
        }
    }
}
