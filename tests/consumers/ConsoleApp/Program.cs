// Fits, saves, loads and scores. Results go to standard output, so that './build.sh verify' can compare builds.
using FastKernelCore;

if (args is [string served, string first, string last])
{
    // Replaces a file that another process serves, many times over.
    Model[] models = [Model.Load(first), Model.Load(last)];
    for (int save = 0; save < 400; save++)
        models[save % 2].Save(served);
    return 0;
}

const int Count = 400, Features = 4;
var random = new Random(1);
double[] values = [.. Enumerable.Range(0, 2 * Count * Features).Select(_ => 2 * random.NextDouble() - 1)];
var all = new Rows(values, Features);
Rows train = all.Slice(0, Count), test = all.Slice(Count, Count);
double[] targets = [.. Enumerable.Range(0, all.Count).Select(i => Math.Sin(3 * all[i][0]) + all[i][1])];
int[] labels = [.. targets.Select(target => target switch { < -0.5 => 0, < 0.5 => 1, _ => 2 })];

var options = new LsSvmOptions
{
    Kernel = Kernel.Gaussian(2),
    Cost = 100,
    Centers = 100,
    Selector = Selectors.Random(),
};
Classifier classifier = Reloaded(LsSvm.Classify(train, labels.AsSpan(0, Count), options));
Regressor regressor = Reloaded(LsSvm.Regress(train, targets.AsSpan(0, Count), options));
Projection projection = Reloaded(KernelPca.Exact(train, new() { Kernel = Kernel.Gaussian(1), Components = 3 }));

double[] scores = new double[Count * classifier.Labels.Count];
classifier.Scores(test, scores);
int[] predicted = classifier.Predict(test);
double[] results = [.. predicted, .. scores, .. regressor.Predict(test), .. projection.Transform(test).Values.Span];
foreach (double value in results)
    Console.WriteLine(value);

// Rounding may steer the default fit elsewhere, so its model is judged by its accuracy and not compared. Binding it
// to a record shows that this works after trimming and compiling ahead of time.
Point[] points = [.. labels.Select((label, i) => new Point(all[i][0], all[i][1], $"class {label}"))];
Classifier byDefault = Table.From(points[..Count]).Classify(nameof(Point.Kind), new() { Effort = Effort.Quick });
BoundClassifier<Point> bound = Reloaded(byDefault).Bind<Point>();
double accuracy = points[Count..].Average(point => bound.PredictName(point) == point.Kind ? 1.0 : 0);
Console.Error.WriteLine($"{Platform.VectorBits} bits; accuracy {accuracy}; {Platform.Lapack}");
return accuracy > 0.85 ? 0 : 1;

static TModel Reloaded<TModel>(TModel model)
    where TModel : Model
{
    using var file = new MemoryStream();
    model.Save(file);
    file.Position = 0;
    return (TModel)Model.Load(file);
}

internal sealed record Point(double X, double Y, string Kind);
