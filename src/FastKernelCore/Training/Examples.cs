using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The rows that a default fit learns from: those that have weight, or a sample of them.</summary>
/// <param name="Inputs">Their columns.</param>
/// <param name="Set">
/// Their answers, weights and groups. Its one feature is a hash of the row, which finds duplicates.
/// </param>
/// <param name="Encoding">The classes, or the targets' origins.</param>
internal sealed record Examples(Table Inputs, TrainingSet Set, TargetEncoding Encoding)
{
    public int Count => Set.Count;

    /// <summary>Whether the rows differ in their answers, and in some column.</summary>
    public bool AreLearnable =>
        !Set.HasOneClass && (Set.Code is not null || Set.TargetVariances().Any(variance => variance > 0))
        && Inputs.Columns.Any(TableEncoder.Varies);

    /// <summary>A regression's, in the user's units.</summary>
    public Matrix Answers
    {
        get
        {
            Matrix answers = Matrix.Copy(Set.Targets);
            for (int row = 0; row < answers.Rows; row++)
                Vectors.AddScaled<double>(answers.Row(row), 1, Encoding.Origins);
            return answers;
        }
    }

    /// <summary>The rows' own weights, without class weights, and with the mean 1.</summary>
    public float[] Weights
    {
        get
        {
            TrainingSet own = Encoding.WithoutClassWeights(Set);
            double mean = own.TotalWeight / Count;
            return [.. Enumerable.Range(0, Count).Select(row => (float)(own.Weight(row) / mean))];
        }
    }

    /// <summary>One number for each row, which is the same for equal rows.</summary>
    [MethodImpl(Jit.Hot)]
    public static Rows HashesOf(Table inputs)
    {
        static ulong Mix(ulong hash, double value) =>
            new SeededRandom((long)hash ^ BitConverter.DoubleToInt64Bits(value + 0.0)).NextBits();

        var rows = new TableRows(inputs);
        double[] hashes = new double[inputs.Count];
        for (int row = 0; row < hashes.Length; row++)
        {
            CompactRow cells = rows[row];
            ulong hash = 0;
            foreach (double value in cells.Values)
                hash = Mix(hash, value);
            foreach (int column in cells.Columns)
                hash = Mix(hash, column);
            hashes[row] = hash >> 11;
        }
        return new Rows(hashes, 1);
    }

    public Examples Subset(int[] rows) =>
        rows.Length == Count ? this : new(Inputs.Gather(rows), Set.Subset(rows), Encoding);

    public Goal GoalFor(Loss loss) => Set.Code is { } code
        ? Goal.OfClasses(Set.Classes!, code.Classes, Weights)
        : Goal.OfNumbers(Answers, Weights, loss);
}
