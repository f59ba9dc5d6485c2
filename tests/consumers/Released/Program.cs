// Uses only what release 1.0.0 has. './build.sh verify' compiles it against each release, and runs it on that
// release's libraries and on today's.
using FastKernelCore;
using FastKernelCore.Data;

switch (args)
{
    case ["score", string model, string data]:
        Score(Model.Load(model), data);
        return 0;
    case ["sum", string model, string data, string statistics]:
        Sum(Model.Load(model), data).Save(statistics);
        return 0;
    case ["solve", string statistics, string data]:
        Score(LsSvmStatistics.Load(statistics).Solve(), data);
        return 0;
    default:
        Console.Error.WriteLine("Usage: Released score MODEL DATA | sum MODEL DATA STATISTICS | solve STATISTICS DATA");
        return 2;
}

// Prints each row's prediction, or its class scores, from a copy that went through a file.
static void Score(Model original, string data)
{
    using var copy = new MemoryStream();
    original.Save(copy);
    copy.Position = 0;
    Model model = Model.Load(copy);
    model.WarmUp();

    Rows centers = model.GetCenters();
    if (centers.Count != model.Centers || centers.Columns != model.Features || !(model.Kernel.Sigma > 0))
        throw new InvalidDataException("The model does not give its centers and its kernel.");

    using var file = ScoringFile.Open(data, model.Schema!);
    Rows rows = file.ReadAll().Rows;
    double[] answers = model is Classifier classifier ? classifier.Scores(rows) : ((Regressor)model).Predict(rows);
    foreach (double answer in answers)
        Console.WriteLine(answer);
}

static LsSvmStatistics Sum(Model model, string data)
{
    var options = new DataOptions
    {
        Task = model is Classifier ? DataTask.Classify : DataTask.Regress,
        ClassNames = (model as Classifier)?.ClassNames,
    };
    using var file = ScoringFile.Open(data, model.Schema!, options);
    var statistics = LsSvmStatistics.For(model);
    statistics.Add(file.ReadAll());
    return statistics;
}
