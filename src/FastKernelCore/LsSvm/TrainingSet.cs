namespace FastKernelCore;

/// <summary>A weighted least-squares problem.</summary>
/// <param name="Rows">Scaled features.</param>
/// <param name="Targets">One row per row; no column under a pairwise code.</param>
/// <param name="Weights">Positive, or empty for all 1.</param>
/// <param name="Classes">Each row's class, counted from 0; null for regression.</param>
/// <param name="Code">How the classes became targets.</param>
/// <param name="Numbers">Each row's number in the batch that it came from, ascending.</param>
internal sealed record TrainingSet(
    Rows Rows, Matrix Targets, double[] Weights, int[]? Classes, OutputCode? Code, int[] Numbers)
{
    /// <summary>Each row's group, or empty.</summary>
    public long[] Groups { get; init; } = [];

    public int Count => Rows.Count;

    public bool IsPairwise => Code is { IsPairwise: true };

    public int Outputs => Code?.Outputs ?? Targets.Columns;

    /// <summary>Classes can be missing from a sample, and with only one there is no error to tune by.</summary>
    public bool HasOneClass => Classes is not null && !Classes.AsSpan().ContainsAnyExcept(Classes[0]);

    public double TotalWeight => Weights.Length == 0 ? Count : Vectors.Sum(Weights);

    public double Weight(int row) => Weights.Length == 0 ? 1 : Weights[row];

    /// <summary>The most rows that one output is fitted on.</summary>
    public int LargestOutputRows() =>
        IsPairwise ? Classes!.CountBy(c => c).Select(entry => entry.Value).OrderDescending().Take(2).Sum() : Count;

    public TrainingSet Where(Func<int, bool> keep) => Subset([.. Enumerable.Range(0, Count).Where(keep)]);

    /// <summary>A stratified sample of at most <paramref name="count"/> rows.</summary>
    public TrainingSet Sample(int count, int seed) =>
        count >= Count ? this : Subset(Folds.Sample(Count, Classes, count, seed));

    public TrainingSet Subset(int[] rows) => new(
        Rows.Gather(rows),
        Targets.GatherRows(rows),
        Weights.Length == 0 ? [] : [.. rows.Select(row => Weights[row])],
        Classes is null ? null : [.. rows.Select(row => Classes[row])],
        Code,
        [.. rows.Select(row => Numbers[row])])
    {
        Groups = Groups.Length == 0 ? [] : [.. rows.Select(row => Groups[row])],
    };

    /// <summary>The two-class problem of two classes' rows.</summary>
    public TrainingSet Pair(int first, int second)
    {
        TrainingSet pair = Where(row => Classes![row] == first || Classes[row] == second);
        int[] classes = [.. pair.Classes!.Select(c => c == second ? 1 : 0)];
        var targets = new Matrix([.. classes.Select(c => 2.0 * c - 1)], pair.Count, 1);
        return pair with { Classes = classes, Code = new OutputCode(Coding.OneVersusOne, 2), Targets = targets };
    }

    /// <summary>Each output as a problem of its own.</summary>
    public IEnumerable<TrainingSet> EachOutput() => IsPairwise
        ? Code!.Value.Pairs().Select(pair => Pair(pair.First, pair.Second))
        : Enumerable.Range(0, Outputs).Select(OneOutput);

    public double[] TargetVariances()
    {
        Matrix squares = Matrix.Copy(Targets);
        SubtractMeans(squares);
        Vectors.Square(squares.Values);
        return SubtractMeans(squares);
    }

    /// <summary>Centers the columns of a matrix with a row for each of these; returns their weighted means.</summary>
    public double[] SubtractMeans(Matrix values)
    {
        double[] means = new double[values.Columns];
        double total = TotalWeight;
        for (int i = 0; i < Count; i++)
            Vectors.AddScaled<double>(means, Weight(i) / total, values.Row(i));
        for (int i = 0; i < Count; i++)
            Vectors.AddScaled<double>(values.Row(i), -1, means);
        return means;
    }

    private TrainingSet OneOutput(int output) =>
        this with { Targets = Matrix.Copy(Targets.View.Block(0, output, Count, 1)), Code = null };
}
