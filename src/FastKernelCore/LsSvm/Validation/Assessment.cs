namespace FastKernelCore;

/// <summary>What held-out rows say of a model: how good it is, how sure it may be, and what is wrong with it.</summary>
internal sealed record Assessment(ValidationSummary Summary, Safeguards Safeguards, ModelWarning[] Warnings)
{
    private const string Advice = "The features may not hold the answer: check the target column, or add rows or features.";

    public static Assessment Of(HeldOut held, TargetEncoding encoding, double optimism, LsSvmOptions options)
    {
        held = held with { Set = encoding.WithoutClassWeights(held.Set) };
        string advice = options.Learns == Learning.None
            ? Advice + " Learning the features may help (LsSvmOptions.Learn = All)."
            : Advice;
        return held.Set.Code is { } code
            ? OfClasses(held, code, encoding.ClassNames, optimism, advice)
            : OfNumbers(held, optimism, options.Loss, advice);
    }

    private static Assessment OfClasses(
        HeldOut held, OutputCode code, IReadOnlyList<string> names, double optimism, string advice)
    {
        TrainingSet set = held.Set;
        double[] actual = new double[code.Classes], predicted = new double[code.Classes];
        double[] scores = new double[code.Classes], spare = new double[code.Classes];
        double wrong = 0, total = set.TotalWeight;
        for (int i = 0; i < set.Count; i++)
        {
            code.Decode(held.Outputs.Row(i), scores, spare);
            (int best, double share) = (Vectors.IndexOfMax(scores), set.Weight(i) / total);
            (actual[set.Classes![i]], predicted[best]) = (actual[set.Classes[i]] + share, predicted[best] + share);
            wrong += best == set.Classes[i] ? 0 : share;
        }
        double guess = Math.Min(actual.Max(), 1), accuracy = 1 - Raised(wrong, optimism, 1 - guess);
        double? auc = null;
        if (code.Classes == 2)
        {
            var metrics = new ClassificationMetrics();
            metrics.Add(set.Classes, set.Classes, held.Outputs.Values);
            auc = metrics.Auc() is double area ? 1 - Raised(1 - area, optimism, 0.5) : null;
        }

        // Two standard errors of what guessing gives. Two classes can be ranked well even if one is never the likelier.
        List<ModelWarning> warnings = [];
        bool ranks = auc - 0.5 > 2 / Math.Sqrt(12 * set.Count * guess * (1 - guess));
        if (!ranks && guess < 1 && accuracy - guess <= Math.Min(2 * Math.Sqrt(guess * (1 - guess) / set.Count), (1 - guess) / 2))
        {
            warnings.Add(new(WarningKind.NoBetterThanGuessing,
                $"The model is no better than guessing: its validation accuracy is {Guard.Text(accuracy)}, "
                + $"and always naming the commonest "
                + $"class gives {Guard.Text(guess)}. {advice}"));
        }
        int[] missed = [.. Enumerable.Range(0, code.Classes).Where(c => actual[c] > 0 && predicted[c] <= 0.05 * actual[c])];
        if (missed.Length > 0)
        {
            string which = string.Join(", ", missed.Take(5).Select(c => $"'{names[c]}'"))
                + (missed.Length > 5 ? $" and {missed.Length - 5} more" : "");
            warnings.Add(new(WarningKind.ClassNeverPredicted,
                $"On held-out rows the {(missed.Length == 1 ? $"class {which} is" : $"classes {which} are")} "
                + "never predicted, or hardly ever. "
                + "Weigh the classes alike (LsSvmOptions.BalanceClasses), "
                + "or decide by the probabilities (Classifier.Probabilities)."));
        }
        return new(
            new() { Rows = set.Count, Accuracy = accuracy, GuessAccuracy = guess, Auc = auc }, new(), [.. warnings]);
    }

    private static Assessment OfNumbers(HeldOut held, double optimism, Loss loss, string advice)
    {
        Matrix residuals = Matrix.Copy(held.Set.Targets);
        Vectors.Subtract(residuals.Values, held.Outputs.Values, residuals.Values);
        TrainingSet set = loss.IsRobust() ? WithoutWildTargets(held.Set) : held.Set;
        Matrix squares = Matrix.Copy(residuals);
        Vectors.Square(squares.Values);
        double[] variances = set.TargetVariances();
        double[] errors = [.. set.Centre(squares).Select((error, t) => Raised(error, optimism, variances[t]))];
        double[] explained = [.. errors.Zip(variances).Where(own => own.Second > 0).Select(own => 1 - own.First / own.Second)];
        double? r2 = explained.Length > 0 ? Math.Max(explained.Average(), double.MinValue) : null;
        var summary = new ValidationSummary
        {
            Rows = set.Count,
            RSquared = r2,
            Rmse = Math.Sqrt(errors.Average()),
            GuessRmse = Math.Sqrt(variances.Average()),
        };
        ModelWarning[] warnings = r2 < Math.Max(0.01, 1 / Math.Sqrt(set.Count))
            ? [new(WarningKind.NoBetterThanGuessing,
                $"The model is no better than guessing the mean: its validation R² is {Guard.Text(r2.Value)}. {advice}")]
            : [];
        return new(summary, new(Residuals: ResidualTable.Of(residuals, Math.Sqrt(optimism))), warnings);
    }

    /// <summary>Luck can make a model look better than guessing, but being rid of it does not make one worse.</summary>
    private static double Raised(double error, double optimism, double ofGuessing) =>
        Math.Max(error, Math.Min(error * optimism, ofGuessing));

    /// <summary>A robust fit is right to miss a wild target, so such a row does not count against it.</summary>
    private static TrainingSet WithoutWildTargets(TrainingSet set)
    {
        const double Deviations = 30;
        Matrix about = Matrix.Copy(Reweighting.AboutMedians(set.Targets).Transposed);
        double[] scales = [.. Enumerable.Range(0, about.Rows).Select(t => Reweighting.Scale(about.Row(t).ToArray()))];
        bool[] wild = [.. Enumerable.Range(0, set.Count)
            .Select(row => scales.Index().Any(own => Math.Abs(about[own.Index, row]) > Deviations * own.Item))];
        return wild.Count(row => row) > set.Count / 10
            ? set
            : set with { Weights = [.. wild.Select((row, i) => row ? 0 : set.Weight(i))] };
    }
}
