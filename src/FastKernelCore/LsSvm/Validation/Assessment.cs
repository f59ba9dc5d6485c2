namespace FastKernelCore;

/// <summary>What held-out rows say of a model: how good it is, how sure it may be, and what is wrong with it.</summary>
internal sealed record Assessment(ValidationSummary Summary, Safeguards Safeguards, ModelWarning[] Warnings)
{
    private const string Advice =
        "The features may not hold the answer: check the target column, or add rows or features.";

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
        double[] actualShares = new double[code.Classes];
        double[] predictedShares = new double[code.Classes];
        double[] scores = new double[code.Classes];
        double[] scratch = new double[code.Classes];
        double total = set.TotalWeight;
        double errorRate = 0;
        for (int i = 0; i < set.Count; i++)
        {
            code.Decode(held.Outputs.Row(i), scores, scratch);
            int predicted = Vectors.IndexOfMax(scores);
            double share = set.Weight(i) / total;
            actualShares[set.Classes![i]] += share;
            predictedShares[predicted] += share;
            if (predicted != set.Classes[i])
                errorRate += share;
        }
        double guess = Math.Min(actualShares.Max(), 1);
        double accuracy = 1 - WithoutLuck(errorRate, optimism, 1 - guess);
        double? auc = code.Classes == 2 ? AucOf(held, optimism) : null;

        List<ModelWarning> warnings = [];
        if (IsGuessing(accuracy, auc, guess, set.Count))
        {
            warnings.Add(new(WarningKind.NoBetterThanGuessing,
                $"The model is no better than guessing: its validation accuracy is {Guard.Text(accuracy)}, "
                + $"and always naming the commonest class gives {Guard.Text(guess)}. {advice}"));
        }
        bool IsMissed(int c) => actualShares[c] > 0 && predictedShares[c] <= 0.05 * actualShares[c];
        string[] missed = [.. Enumerable.Range(0, code.Classes).Where(IsMissed).Select(c => names[c])];
        if (missed.Length > 0)
            warnings.Add(NeverPredicted(missed));
        var summary = new ValidationSummary { Rows = set.Count, Accuracy = accuracy, GuessAccuracy = guess, Auc = auc };
        return new(summary, new(), [.. warnings]);
    }

    private static double? AucOf(HeldOut held, double optimism)
    {
        var metrics = new ClassificationMetrics();
        metrics.Add(held.Set.Classes, held.Set.Classes, held.Outputs.Values);
        return metrics.Auc() is double area ? 1 - WithoutLuck(1 - area, optimism, 0.5) : null;
    }

    /// <summary>Whether the accuracy, and any AUC, lie within two standard errors of a guess's.</summary>
    private static bool IsGuessing(double accuracy, double? auc, double guess, int rows)
    {
        // Two classes can be ranked well even if one is never the likelier.
        bool ranks = auc - 0.5 > 2 / Math.Sqrt(12 * rows * guess * (1 - guess));
        double luck = Math.Min(2 * Math.Sqrt(guess * (1 - guess) / rows), (1 - guess) / 2);
        return !ranks && guess < 1 && accuracy - guess <= luck;
    }

    private static ModelWarning NeverPredicted(string[] classes)
    {
        const int MaxNamed = 5;
        string list = string.Join(", ", classes.Take(MaxNamed).Select(name => $"'{name}'"));
        if (classes.Length > MaxNamed)
            list += $" and {classes.Length - MaxNamed} more";
        string subject = classes.Length == 1 ? $"class {list} is" : $"classes {list} are";
        return new(WarningKind.ClassNeverPredicted,
            $"On held-out rows the {subject} never predicted, or hardly ever. "
            + "Weigh the classes alike (LsSvmOptions.BalanceClasses), "
            + "or decide by the probabilities (Classifier.Probabilities).");
    }

    private static Assessment OfNumbers(HeldOut held, double optimism, Loss loss, string advice)
    {
        Matrix residuals = Matrix.Copy(held.Set.Targets);
        Vectors.Subtract(residuals.Values, held.Outputs.Values, residuals.Values);
        TrainingSet set = loss.IsRobust() ? WithoutWildTargets(held.Set) : held.Set;
        Matrix squares = Matrix.Copy(residuals);
        Vectors.Square(squares.Values);
        double[] variances = set.TargetVariances();
        double[] meanSquares = set.SubtractMeans(squares);
        double[] errors = [.. meanSquares.Select((error, t) => WithoutLuck(error, optimism, variances[t]))];
        int[] varying = [.. Enumerable.Range(0, variances.Length).Where(t => variances[t] > 0)];
        double? rSquared = varying.Length > 0
            ? Math.Max(varying.Average(t => 1 - errors[t] / variances[t]), double.MinValue)
            : null;
        var summary = new ValidationSummary
        {
            Rows = set.Count,
            RSquared = rSquared,
            Rmse = Math.Sqrt(errors.Average()),
            GuessRmse = Math.Sqrt(variances.Average()),
        };

        List<ModelWarning> warnings = [];
        if (rSquared < Math.Max(0.01, 1 / Math.Sqrt(set.Count)))
        {
            warnings.Add(new(WarningKind.NoBetterThanGuessing,
                "The model is no better than guessing the mean: "
                + $"its validation R² is {Guard.Text(rSquared.Value)}. {advice}"));
        }
        return new(summary, new(Residuals: ResidualTable.Of(residuals, Math.Sqrt(optimism))), [.. warnings]);
    }

    /// <summary>Raises an error by the search's optimism, but not beyond the error of a guess.</summary>
    private static double WithoutLuck(double error, double optimism, double guessError) =>
        Math.Max(error, Math.Min(error * optimism, guessError));

    /// <summary>A robust fit is right to miss a wild target, so such a row does not count against it.</summary>
    private static TrainingSet WithoutWildTargets(TrainingSet set)
    {
        const double Deviations = 30;
        Matrix centered = Reweighting.AboutMedians(set.Targets);
        double[] scales = Reweighting.Scales(centered);
        bool IsWild(int row) =>
            Enumerable.Range(0, scales.Length).Any(t => Math.Abs(centered[row, t]) > Deviations * scales[t]);

        IEnumerable<int> rows = Enumerable.Range(0, set.Count);
        if (rows.Count(IsWild) > set.Count / 10)
            return set;
        return set with { Weights = [.. rows.Select(row => IsWild(row) ? 0 : set.Weight(row))] };
    }
}
