using System.Globalization;

namespace FastKernelCore.Tests;

public class LibSvmTests
{
    private const string Folder = "tests/FastKernelCore.Tests/Import/Files/";

    // Three classes in the order 9, 1, 5, whose decision values are x1, −x1 and x1.
    private const string Circle =
        "svm_type c_svc\nkernel_type linear\nnr_class 3\ntotal_sv 2\nrho 0 0 0\nlabel 9 1 5\n"
        + "nr_sv 1 1 0\nSV\n1 -1 1:1\n0 1 1:1\n";

    private const string Bump =
        "svm_type epsilon_svr\nkernel_type rbf\ngamma 0.5\nnr_class 2\ntotal_sv 1\nrho -1\nSV\n2 1:0.5 3:-1\n";

    private static readonly Rows Scored = Table("rows");

    [Theory]
    [InlineData("four")]
    [InlineData("four-linear")]
    [InlineData("two")]
    [InlineData("two-reversed")]
    [InlineData("one")]
    public void A_classifier_gives_the_answers_of_LIBSVM_after_saving(string name)
    {
        var model = Classifier.Load(new MemoryStream(Check.Saved(Import(name))));
        int[] order = name == "one" ? [1, -1] : LabelsInFile(name);
        (int, int)[] ours = Pairs(model.Labels), theirs = Pairs(order);
        Rows expected = Table(name), values = new(model.DecisionValues(Scored), model.DecisionCount);
        Assert.Equal(name != "one", model.HasProbabilities);
        for (int i = 0; i < Scored.Count; i++)
        {
            Assert.Equal(expected[i][0], model.Predict(Scored[i]));
            double[] own = values[i].ToArray();
            double Decision((int First, int Second) pair) =>
                pair.First < pair.Second ? -own[ours.IndexOf(pair)] : own[ours.IndexOf((pair.Second, pair.First))];

            List<double> inTheirOrder = [.. theirs.Select(Decision)];
            if (model.HasProbabilities)
            {
                double[] probabilities = model.Probabilities(Scored.Slice(i, 1));
                inTheirOrder.AddRange(order.Select(label => probabilities[model.Labels.ToList().IndexOf(label)]));
            }
            Check.Close(expected[i][1..], [.. inTheirOrder], 1e-10, name);
        }

        static (int, int)[] Pairs(IReadOnlyList<int> labels) =>
            [.. labels.SelectMany((a, i) => labels.Skip(i + 1).Select(b => (a, b)))];
    }

    [Theory]
    [InlineData("epsilon")]
    [InlineData("nu")]
    public void A_regressor_gives_the_answers_of_LIBSVM(string name)
    {
        var model = (Regressor)Import(name);
        Check.Close(Table(name).Column(0), model.Predict(Scored), 1e-10);
    }

    [Fact]
    public void Ties_follow_the_order_of_the_file_and_need_the_second_format()
    {
        var model = (Classifier)Parse(Circle);
        Assert.Equal([9, 9, 5], model.Predict(Generate.Points(1, -1, 0)));
        Assert.Contains("\"2\"", System.Text.Encoding.ASCII.GetString(Check.Saved(model)).Split("version")[1][..8]);
        foreach (int[] labels in (int[][])[[1, 2], [2, 1]])
        {
            var two = (Classifier)Parse(
                $"svm_type c_svc\nkernel_type linear\nnr_class 2\ntotal_sv 1\nrho 0\n"
                + $"label {labels[0]} {labels[1]}\nnr_sv 1 0\nSV\n1 1:1\n");
            Assert.Equal([labels[0], labels[1], labels[1]], two.Predict(Generate.Points(1, -1, 0)));
            Assert.Equal(labels[1], two.Predict([0.0]));
        }
    }

    [Fact]
    public void A_feature_past_the_last_index_counts_in_the_distance()
    {
        var narrow = (Regressor)Parse(Bump);
        Assert.Equal(3, narrow.Features);
        Assert.Equal(1 + 2 * Math.Exp(-0.5 * (1 + 4)), LibSvm.Widen(narrow, 5).Predict([0.5, 1, -1, 0, 2]), 1e-14);
        Assert.Throws<ArgumentOutOfRangeException>(() => LibSvm.Widen(narrow, 2));
        Assert.Throws<ArgumentOutOfRangeException>(() => LibSvm.Import(new StringReader(Bump), features: 2));
    }

    [Fact]
    public void Ranges_are_folded_in_for_features_and_the_target()
    {
        var model = (Regressor)Parse(Bump, "y\n0 1\n100 300\nx\n-1 1\n1 10 50\n3 -4 0\n4 0 8\n");
        double scaled = 1 + 2 * Math.Exp(-0.5 * (Math.Pow(-0.5 - 0.5, 2) + Math.Pow(0.5 + 1, 2) + 1));
        Assert.Equal(100 + 200 * scaled, model.Predict([20.0, 777, -1, 8]), 1e-11);
        Assert.False(LibSvm.CanWiden(model));
        Check.Refuses<InvalidDataException>("index 3", () => Parse(Bump, "x\n0 1\n1 0 1\n"));
        Check.Refuses<InvalidDataException>("line 3", () => Parse(Bump, "x\n0 1\n1 2 1\n"));
    }

    [Fact]
    public void Ranges_without_index_0_are_blamed_on_the_numbering()
    {
        string fromZero = Bump.Replace("1:0.5", "0:0.5");
        Check.Refuses<InvalidDataException>("number the features from 1", () => Parse(fromZero, "x\n0 1\n3 0 1\n"));
    }

    [Fact]
    public void The_errors_of_an_SVR_and_the_marks_of_one_class_carry_over()
    {
        var regressor = (Regressor)Parse(Bump.Replace("SV\n", "probA 3\nSV\n"));
        Assert.Equal(3 * Math.Log(10), regressor.IntervalHalfWidth(0.9), 1e-12);
        Model one = Parse(
            "svm_type one_class\nkernel_type linear\nnr_class 2\ntotal_sv 1\nrho 0\n"
            + "prob_density_marks -4 -3 -2 -1 0 1 2 3 4 5\nSV\n1 1:1\n");
        var loaded = Classifier.Load(new MemoryStream(Check.Saved(one)));
        double[] probabilities = loaded.Probabilities(Generate.Points(-9, -3.5, 0.5, 9));
        Check.Close([0.999, 0.001, 0.9, 0.1, 0.5, 0.5, 0.001, 0.999], probabilities, 1e-15);
    }

    [Fact]
    public void Scoring_allocates_nothing_and_compressing_keeps_the_rules()
    {
        var model = (Classifier)Import("four");
        int[] labels = new int[Scored.Count];
        double[] values = new double[Scored.Count * 6];
        Check.AllocatesNothing(() =>
        {
            model.Predict(Scored, labels);
            model.Probabilities(Scored, values);
            model.DecisionValues(Scored.Values.Span, values);
        });
        Classifier small = model.Compress(Generate.NormalRows(200, 4, seed: 1), new() { Centers = 8 });
        Assert.Equal(8, small.Centers);
        Assert.Equal((model.Vote, model.Safeguards.Calibration), (small.Vote, small.Safeguards.Calibration));
    }

    [Theory]
    [InlineData("linear", "sigmoid", "line 2: a sigmoid kernel")]
    [InlineData("linear", "precomputed", "line 2: a precomputed kernel")]
    [InlineData("linear", "polynomial\ndegree 2\ngamma 1\ncoef0 -1", "negative coef0")]
    [InlineData("linear", "rbf", "lacks gamma")]
    [InlineData("linear", "rbf\ngamma 0", "line 3: gamma")]
    [InlineData("svm_type c_svc", "solver_type L2R_LR", "LIBLINEAR")]
    [InlineData("svm_type c_svc", "1 1:0.5", "not a LIBSVM model")]
    [InlineData("rho 0 0 0", "rho 0 0", "line 5: rho has 2 values")]
    [InlineData("rho 0 0 0", "rho 0 nan 0", "line 5: 'nan'")]
    [InlineData("9 1 5", "9 1 9", "twice")]
    [InlineData("1 1 0", "1 1 1", "add up")]
    [InlineData("0 1 1:1", "0 1 2:1 1:1", "line 10: '1:1' follows index 2")]
    [InlineData("0 1 1:1", "0 1 2000000000:1", "to 250000")]
    [InlineData("0 1 1:1", "0 1 1:1\n0 1", "more support vectors")]
    public void A_fault_is_refused_by_name(string sound, string damaged, string message)
    {
        Exception error = Record.Exception(() => Parse(Circle.Replace(sound, damaged)));
        Assert.True(error is InvalidDataException or NotSupportedException, error?.ToString());
        Assert.Contains(message, error!.Message);
    }

    [Fact]
    public void A_file_that_is_cut_anywhere_is_refused()
    {
        for (int length = 0; length < Circle.Length; length++)
            Assert.Throws<InvalidDataException>(() => Parse(Circle[..length]));
    }

    private static Model Import(string name) =>
        LibSvm.Import(Path.Combine(Checkout.Root, $"{Folder}{name}.model"), features: 4);

    private static int[] LabelsInFile(string name)
    {
        string[] lines = Checkout.Read($"{Folder}{name}.model").Split('\n');
        string labels = lines.Single(line => line.StartsWith("label", StringComparison.Ordinal));
        return [.. labels.Split(' ').Skip(1).Select(int.Parse)];
    }

    private static Model Parse(string model, string? ranges = null) =>
        LibSvm.Import(new StringReader(model), ranges is null ? null : new StringReader(ranges));

    private static Rows Table(string name)
    {
        static double[] Numbers(string line) =>
            [.. line.Split(',').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

        return new([.. Checkout.Read($"{Folder}{name}.csv").Trim().Split('\n').Select(Numbers)]);
    }
}
