namespace FastKernelCore;

/// <summary>A straight line in time for each target of a regression; under a log link, a line in the log.</summary>
/// <param name="Input">The time's place in a compact row.</param>
/// <param name="First">The earliest training time.</param>
/// <param name="Last">The latest.</param>
/// <param name="Rises">For each target, the line's rise from the one to the other. It passes 0 halfway.</param>
/// <param name="IsLog">Whether the line is in the log.</param>
internal sealed record Trend(int Input, double First, double Last, double[] Rises, bool IsLog)
{
    /// <summary>
    /// The line is fitted to the means of this many stretches, since a single target may have no log.
    /// </summary>
    private const int Stretches = 12;

    /// <summary>It goes on for this many times the training range, and is flat beyond.</summary>
    private const double Reach = 10;

    /// <summary>Null if the times do not differ.</summary>
    public static Trend? Of(Examples examples, double[] times, int input, bool isLog)
    {
        IEnumerable<int> timed = Enumerable.Range(0, times.Length).Where(row => !double.IsNaN(times[row]));
        int[] order = [.. timed.OrderBy(row => times[row])];
        if (order.Length == 0 || times[order[0]] == times[order[^1]])
            return null;
        var trend = new Trend(input, times[order[0]], times[order[^1]], new double[examples.Encoding.Targets], isLog);
        int[][] stretches = [.. order.Chunk(Blocking.Blocks(order.Length, Stretches))];
        Matrix answers = examples.Answers;
        double Mean(int[] rows, Func<int, double> of) =>
            rows.Sum(row => examples.Set.Weight(row) * of(row)) / rows.Sum(examples.Set.Weight);

        double[] places = Array.ConvertAll(stretches, rows => Mean(rows, row => trend.PlaceOf(times[row])));
        Vectors.Scale<double>(places, 1, -places.Average());
        for (int t = 0; t < trend.Rises.Length; t++)
        {
            double[] means = Array.ConvertAll(stretches, rows => Mean(rows, row => answers[row, t]));
            double least = 1e-3 * means.Max() + 1e-300;
            double HeightOf(double mean) => isLog ? Math.Log(Math.Max(mean, least)) : mean - means[0];
            double[] heights = Array.ConvertAll(means, HeightOf);
            trend.Rises[t] = Vectors.Dot<double>(places, heights) / (Vectors.Dot<double>(places, places) + 1e-300);
        }
        return trend;
    }

    /// <summary>The same examples, with the line taken out of their targets.</summary>
    public Examples TakenFrom(Examples examples, double[] times)
    {
        Matrix rest = examples.Answers;
        for (int row = 0; row < rest.Rows; row++)
        {
            for (int t = 0; t < rest.Columns; t++)
            {
                double height = Rises[t] * PlaceOf(times[row]);
                double level = IsLog ? rest[row, t] * Math.Exp(-height) : rest[row, t] - height;
                rest[row, t] = level - examples.Encoding.Origins[t];
            }
        }
        return examples with { Set = examples.Set with { Targets = rest } };
    }

    /// <summary>
    /// Puts the line back into a student of those targets. Beyond the training range it goes on, or stays flat.
    /// </summary>
    public Student AddedTo(Student student, bool goesOn)
    {
        double beyond = goesOn ? Reach * (Last - First) : 0;
        var line = CurveVectors.Through(Input, [First - beyond, Last + beyond], student.Weights.Rows, (outputs, time) =>
        {
            for (int t = 0; t < Rises.Length; t++)
                outputs[t] = Rises[t] * PlaceOf(time) / (IsLog ? 1 : Math.Max(student.Scale!.Units[t], 1e-300));
        });
        return student with { Added = [.. student.Added, line] };
    }

    /// <summary>From −½ to ½ over the training range; 0 for a gap.</summary>
    private double PlaceOf(double time) => double.IsNaN(time) ? 0 : (time - First) / (Last - First) - 0.5;
}
