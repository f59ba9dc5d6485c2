namespace FastKernelCore;

/// <summary>
/// Learns twice: from the earlier rows, to be judged on the latest, and then from all. The latest rows also decide
/// whether a trend goes on.
/// </summary>
internal sealed class TimeValidation(
    InputLayout layout, ColumnRoles roles, LsSvmOptions options, FitSettings settings, FitRun run)
{
    private const int MinRows = 20;

    private readonly int _input = roles.Time!.Value;

    // The two fits must have the same outputs, and a line needs a link that is known before them.
    private readonly FitSettings _plain = settings with { MinSpreadGain = double.PositiveInfinity };

    public Draft Learn(Examples examples)
    {
        double[] times = layout.ValuesOf(examples.Inputs, _input);
        (int[] earlierRows, int[] laterRows) = Split(times);
        Examples earlier = examples.Subset(earlierRows), later = examples.Subset(laterRows);
        double[] earlierTimes = Array.ConvertAll(earlierRows, row => times[row]);

        Trend? trial = TrendOf(earlier, earlierTimes);
        Student past = LearnWith(trial, earlier, earlierTimes).Student;
        Matrix outputs = OutputsOf(trial?.AddedTo(past, goesOn: false) ?? past, later);
        Matrix? onward = trial is null ? null : OutputsOf(trial.AddedTo(past, goesOn: true), later);
        bool goesOn = onward is not null
            && Error(onward, past, later) < settings.MaxTrendErrorShare * Error(outputs, past, later);

        Trend? trend = goesOn ? TrendOf(examples, times) : null;
        Draft draft = LearnWith(trend, examples, times);
        Student student = trend?.AddedTo(draft.Student, goesOn: true) ?? draft.Student;
        string name = layout.Describe(_input, null);
        run.Note(
            $"The estimate is for the latest {laterRows.Length} rows by {name}, from a fit on the rows before them.");
        if (trial is not null)
        {
            string choice = goesOn ? "a trend, which goes on beyond the training range" : "no trend";
            run.Note($"They prefer {choice}.");
        }
        Matrix heldOut = Rescaled(goesOn ? onward! : outputs, past, student);
        return draft with { Student = student, HeldOut = new(laterRows, heldOut) };
    }

    private static double Error(Matrix outputs, Student student, Examples later)
    {
        Matrix answers = later.Answers;
        double sum = 0;
        for (int row = 0; row < answers.Rows; row++)
        {
            for (int target = 0; target < answers.Columns; target++)
            {
                double error = student.Scale!.ToAnswer(outputs[row, target], target) - answers[row, target];
                sum += later.Set.Weight(row) * error * error;
            }
        }
        return sum;
    }

    private static Matrix Rescaled(Matrix outputs, Student from, Student to)
    {
        if (from.Scale is null)
            return outputs;
        var rescaled = new Matrix(outputs.Rows, outputs.Columns);
        for (int i = 0; i < outputs.Values.Length; i++)
        {
            int target = i % outputs.Columns;
            rescaled.Values[i] = to.Scale!.ToOutput(from.Scale.ToAnswer(outputs.Values[i], target), target);
        }
        return rescaled;
    }

    private static Matrix OutputsOf(Student student, Examples examples)
    {
        ColumnScorer scorer = student.ToPipeline([], []).Fused!;
        var rows = new TableRows(examples.Inputs);
        var outputs = new Matrix(examples.Count, student.Weights.Rows);
        for (int row = 0; row < outputs.Rows; row++)
        {
            CompactRow cells = rows[row];
            if (cells.IsSparse)
                scorer.ScoreSparse(cells.Columns, cells.Values, outputs.Row(row));
            else
                scorer.ScoreCompact(cells.Values, outputs.Row(row));
        }
        return outputs;
    }

    /// <summary>Rows of one time stay together, and a row without a time counts as an early one.</summary>
    private (int[] Earlier, int[] Later) Split(double[] times)
    {
        double[] sorted = new Term(0, TermKind.Curve, times).Sorted;
        double cut = sorted.Length == 0 ? double.NaN : KnotGrid.Quantile(sorted, 1 - settings.LaterShare);
        bool cutIsLater = sorted.Length > 0 && cut == sorted[^1];
        ILookup<bool, int> isLater = Enumerable.Range(0, times.Length)
            .ToLookup(row => times[row] > cut || (cutIsLater && times[row] == cut));
        return isLater[false].Count() >= MinRows && isLater[true].Count() >= 2
            ? ([.. isLater[false]], [.. isLater[true]])
            : throw new ArgumentException(
                $"TableFitOptions.Time needs at least {MinRows} rows that are earlier, by "
                + $"{layout.Describe(_input, null)}, than some others.");
    }

    /// <summary>Classes get none, and nor does a time that has a constraint of its own.</summary>
    private Trend? TrendOf(Examples examples, double[] times) =>
        examples.Set.Code is null && !roles.Constraints.ContainsKey(_input)
        ? Trend.Of(examples, times, _input, options.Loss.HasLogLink())
        : null;

    private Draft LearnWith(Trend? trend, Examples examples, double[] times)
    {
        examples = trend?.TakenFrom(examples, times) ?? examples;
        if (!examples.AreLearnable)
        {
            throw new ArgumentException(
                "TableFitOptions.Time leaves earlier rows that do not differ, so nothing can be learned from them.");
        }
        FitSettings own = trend is null ? _plain : _plain with { MinLogVariation = double.PositiveInfinity };
        return CommitteeFit.Learn(examples, layout, roles, options, own, run);
    }
}
