using System.Diagnostics;
using FastKernelCore.Data;

namespace FastKernelCore.Reproduce;

/// <summary>
/// De Brabanter and others, 2010. Classes are scored by test accuracy in %, targets by test MSE over their variance.
/// </summary>
internal static class LsSvmTables
{
    private static readonly Problem[] Problems =
    [
        new("pima", 150, 76.7), new("spambase", 200, 92.5), new("magic", 1000, 86.6), new("adult", 500, 85.2),
        new("pendigits", 250, 99.57), new("shuttle", 175, 99.87), new("letter", 1500, 95.65),
        new("boston", 200, 0.13), new("concrete", 120, 0.17),
    ];

    [Table("lssvm", "the fixed-size LS-SVM with nothing given but the number of centers")]
    public static Sheet Defaults(DataFolder data)
    {
        var sheet = new Sheet("data", "centers", "paper", "ours", "sigma", "cost", "seconds");
        foreach (Problem problem in Problems)
        {
            Result result = problem.Fit(data, new());
            sheet.Add(
                problem.Name, $"{problem.Centers}", $"{problem.Paper}", $"{result}",
                $"{result.Model.Kernel.Sigma:G3}", $"{result.Model.Report.Cost:0.##}", $"{result.Seconds:F1}");
        }
        return sheet;
    }

    [Table("lssvm-recipe", "the paper's own recipe: entropy selection, annealing, 10 folds")]
    public static Sheet Recipe(DataFolder data)
    {
        var sheet = new Sheet("data", "paper", "ours", "seconds", "with minimum output codes", "seconds");
        var recipe = new LsSvmOptions { Selector = Selectors.Entropy(), Search = TuningSearch.Annealing };
        foreach (Problem problem in Problems)
        {
            Result pairs = problem.Fit(data, recipe);
            Result? codes = pairs.Model is Classifier { Labels.Count: > 2 }
                ? problem.Fit(data, recipe with { Coding = Coding.MinimumOutput })
                : null;
            sheet.Add(
                problem.Name, $"{problem.Paper}", $"{pairs}", $"{pairs.Seconds:F1}",
                $"{codes}", $"{codes?.Seconds:F1}");
        }
        return sheet;
    }

    [Table("lssvm-selectors", "each selector, at the sigma that random centers tune to, with its own cost")]
    public static Sheet BySelector(DataFolder data)
    {
        Selector[] others =
        [
            Selectors.KMeans(), Selectors.Greedy(), Selectors.RpCholesky(), Selectors.Gain(), Selectors.Herding(),
            Selectors.Entropy(),
        ];
        var sheet = new Sheet(["data", "random", .. others.Select(selector => selector.Name)]);
        double[] ranks = new double[others.Length + 1];
        foreach (Problem problem in Problems)
        {
            Result random = problem.Fit(data, new() { Selector = Selectors.Random() });
            var sameKernel = new LsSvmOptions { Kernel = random.Model.Kernel };
            Result With(Selector selector) => problem.Fit(data, sameKernel with { Selector = selector });

            Result[] results = [random, .. others.Select(With)];
            for (int i = 0; i < ranks.Length; i++)
            {
                int better = results.Count(other => other.ValidationError < results[i].ValidationError);
                ranks[i] += (1.0 + better) / Problems.Length;
            }
            sheet.Add([problem.Name, .. results.Select(result => $"{result}")]);
        }
        sheet.Add(["mean rank by validation error", .. ranks.Select(rank => $"{rank:F1}")]);
        return sheet;
    }

    [Table(
        "lssvm-checked", "predictions for boston's first three test rows, with its first 200 training rows as centers")]
    public static Sheet Predictions(DataFolder data)
    {
        var sheet = new Sheet("sigma", "cost", "reference", "ours");
        (DataSet train, DataSet test) = data.Split("boston");
        void Compare(double sigma, double cost, params double[] expected)
        {
            Selector firstRows = Selectors.Given(train.Rows.Slice(0, 200));
            var options = new LsSvmOptions { Kernel = Kernel.Gaussian(sigma), Cost = cost, Selector = firstRows };
            double[] predicted = LsSvm.Regress(train.Rows, train.Targets, options).Predict(test.Rows.Slice(0, 3));
            sheet.Compare([$"{sigma}", $"{cost}"], expected, predicted, 1e-6, "F9");
        }

        Compare(2, 10, 24.089663095, 21.486797290, 23.358626465);
        Compare(8, 1e4, 24.031156053, 22.330249148, 23.442283287);
        Compare(8, 1e7, 24.514505720, 21.670713546, 23.763169453);
        return sheet;
    }

    private sealed record Result(Model Model, double Score, double Seconds)
    {
        public double ValidationError => Model.Report.Tuning.Min(step => step.Error);

        public override string ToString() => Model is Classifier ? $"{Score:F2}" : $"{Score:F3}";
    }

    private sealed record Problem(string Name, int Centers, double Paper)
    {
        public Result Fit(DataFolder data, LsSvmOptions options)
        {
            using var training = TrainingFile.Open(data.PathOf($"{Name}.train.csv"));
            var reading = new DataOptions { Task = training.Task, ClassNames = training.ClassNames ?? [] };
            using var testing = ScoringFile.Open(data.PathOf($"{Name}.test.csv"), training.Schema, reading);
            RowBatch train = training.ReadAll();
            RowBatch test = testing.ReadAll();
            options = options with { Centers = Centers, Learn = Learning.None, Scaling = Scaling.Standard };
            var watch = Stopwatch.StartNew();
            Model model = train.Labels.IsEmpty
                ? LsSvm.Regress(train.Rows, train.Targets.Span, options)
                : LsSvm.Classify(train.Rows, train.Labels.Span, options);
            double seconds = watch.Elapsed.TotalSeconds;
            double score = model is Classifier classifier
                ? 100 * ClassificationMetrics.Of(classifier, test.Rows, test.Labels.Span).Accuracy
                : 1 - RegressionMetrics.Of((Regressor)model, test.Rows, test.Targets.Span).RSquared!.Value;
            return new Result(model, score, seconds);
        }
    }
}
