namespace FastKernelCore.Tests;

public class SelectorTests
{
    private static readonly Kernel Gaussian = Kernel.Gaussian(1.5);

    public static TheoryData<string> Names => [.. All.Select(selector => selector.Name)];

    internal static Selector[] All =>
    [
        Selectors.Random(), Selectors.KMeans(), Selectors.Greedy(), Selectors.RpCholesky(), Selectors.Gain(),
        Selectors.Dissimilar(), Selectors.Shadow(), Selectors.Herding(),
    ];

    [Theory]
    [MemberData(nameof(Names))]
    public void Centers_are_the_rows_they_name_on_any_number_of_threads(string name)
    {
        Rows rows = Generate.NormalRows(1200, 5, 1);
        Selector selector = All.Single(selector => selector.Name == name);
        CenterSet one = Select(selector, rows, 150, threads: 1), two = Select(selector, rows, 150, threads: 2);
        Assert.Equal(150, one.Centers.Count);
        Assert.Equal(one.Centers.Values.ToArray(), two.Centers.Values.ToArray());
        for (int c = 0; c < 150; c++)
            Assert.True(one.RowNumbers[c] < 0 || rows[one.RowNumbers[c]].SequenceEqual(one.Centers[c]));
        Assert.Distinct(one.RowNumbers.Where(row => row >= 0));
    }

    [Fact]
    public void KMeans_finds_the_means_of_separate_clusters_far_from_the_origin()
    {
        double[] values = [.. Generate.Normal(600, 2, 0.01).Select((noise, i) => 1e9 + 10 * (i % 6) + noise)];
        double MeanOf(int cluster) => values.Where((_, i) => i % 6 == cluster).Average(x => x - 1e9);
        double[] expected = [.. Enumerable.Range(0, 6).Select(MeanOf)];
        CenterSet set = Select(Selectors.KMeans(), Generate.Points(values), 6);
        Check.Close(expected, [.. set.Centers.Values.ToArray().Select(x => x - 1e9).Order()], 1e-6);
    }

    [Fact]
    public void KMeans_gives_no_more_centers_than_distinct_rows()
    {
        CenterSet set = Select(Selectors.KMeans(), Generate.Points(0.1, 0.1, 0.7, 0.7, 0.1), 5);
        Assert.Equal([0.1, 0.7], set.Centers.Values.ToArray().Order());
    }

    [Fact]
    public void KMeans_shares_centers_by_the_root_of_class_size()
    {
        int[] classes = [.. Enumerable.Repeat(0, 10_000), .. Enumerable.Repeat(2, 100), 5];
        double[] values = [.. Generate.Normal(classes.Length, 3).Select((x, i) => x + 100 * classes[i])];
        CenterSet set = Selectors.KMeans().Select(Request(Generate.Points(values), 56) with { Classes = classes });
        IEnumerable<int> classOfCenter = set.Centers.Column(0).Select(x => (int)Math.Round(x / 100));
        Assert.Equal([50, 5, 1], classOfCenter.CountBy(own => own).Select(pair => pair.Value));
        Assert.Equal([0, 1, 1], Apportionment.ByRoot([1, 9, 4], 2));
    }

    [Fact]
    public void Gain_takes_the_pivot_that_removes_most_trace()
    {
        Rows rows = Generate.NormalRows(60, 3, 4);
        double[] k = Reference.Matrix(Gaussian, rows, rows);
        foreach (int pivot in Select(Selectors.Gain(), rows, 25).RowNumbers)
        {
            IEnumerable<int> open = Enumerable.Range(0, 60).Where(i => k[61 * i] > 1e-12);
            Assert.Equal(open.MaxBy(i => k.Skip(60 * i).Take(60).Sum(x => x * x) / k[61 * i]), pivot);
            k = [.. k.Select((x, i) => x - k[60 * pivot + i / 60] * k[60 * pivot + i % 60] / k[61 * pivot])];
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Dissimilar_takes_the_largest_summed_distance(bool startAtRow)
    {
        Rows rows = Generate.NormalRows(80, 2, 5);
        double[] mean = [.. Enumerable.Range(0, 2).Select(j => Enumerable.Range(0, 80).Average(i => rows[i][j]))];
        CenterSet set = Select(Selectors.Dissimilar(startAtRow), rows, 20);
        int nearest = Enumerable.Range(0, 80).MaxBy(i => Reference.Kernel(Gaussian, rows[i], mean));
        Check.Close(startAtRow ? rows[nearest] : mean, set.Centers[0], 1e-14);
        for (int node = 1; node < 20; node++)
        {
            int expected = Enumerable.Range(0, 80).Except(set.RowNumbers[..node])
                .MinBy(i => Reference.Matrix(Gaussian, rows.Slice(i, 1), set.Centers.Slice(0, node)).Sum());
            Assert.Equal(expected, set.RowNumbers[node]);
        }
    }

    [Fact]
    public void Herding_lowers_the_discrepancy_most_at_each_step()
    {
        Rows rows = Generate.NormalRows(50, 2, 6);
        Kernel kernel = Kernel.Polynomial(3, 0.3);
        int[] chosen = Selectors.Herding().Select(Request(rows, 12) with { Kernel = kernel }).RowNumbers;
        double Discrepancy(Rows set) =>
            Reference.Matrix(kernel, set, set).Average() - 2 * Reference.Matrix(kernel, set, rows).Average();
        for (int t = 0; t < chosen.Length; t++)
        {
            IEnumerable<int> open = Enumerable.Range(0, 50).Except(chosen[..t]);
            Assert.Equal(open.MinBy(i => Discrepancy(rows.Gather([.. chosen[..t], i]))), chosen[t]);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void Shadow_equals_absorbing_center_by_center(double ell)
    {
        Rows rows = Generate.NormalRows(2500, 3, 7);
        List<int> left = [.. Enumerable.Range(0, rows.Count)], centers = [];
        List<double> weights = [];
        while (left.Count > 0)
        {
            centers.Add(left[0]);
            double atEdge = Math.Exp(-0.5 / (ell * ell));
            weights.Add(left.RemoveAll(i => Reference.Kernel(Gaussian, rows[i], rows[centers[^1]]) > atEdge));
        }
        CenterSet set = Select(Selectors.Shadow(ell), rows, null);
        Assert.Equal(centers, set.RowNumbers);
        Assert.Equal(weights, set.Weights!);
    }

    [Fact]
    public void Given_centers_are_copied_scaled_and_checked()
    {
        double[] values = [3, 5];
        Selector given = Selectors.Given(Generate.Points(values));
        values[0] = 0;
        SelectionRequest request = Request(Generate.Points(1, 2, 3), null) with { Map = new Scaler([1], [0.5]) };
        Assert.Equal([1, 2], given.Select(request).Centers.Values.ToArray());
        Assert.Throws<ArgumentException>(() => given.Select(request with { Count = 1 }));
        Assert.Throws<ArgumentException>(() => Select(given, Generate.NormalRows(4, 2, 1), null));
        Assert.Throws<ArgumentException>(() => Selectors.Given(Generate.Points(double.NaN)));
    }

    private static CenterSet Select(Selector selector, Rows rows, int? count, int threads = 0) =>
        selector.Select(Request(rows, count, threads));

    private static SelectionRequest Request(Rows rows, int? count, int threads = 0) =>
        new(rows, Gaussian, count, Scaler.Identity(rows.Columns),
            new FitRun(new ProjectionOptions { Threads = threads }, default));
}
