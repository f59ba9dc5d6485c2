namespace FastKernelCore;

/// <summary>Writes the C that turns outputs into predictions, probabilities or scores.</summary>
internal static class CAnswers
{
    public static void Write(CText text, Regressor model)
    {
        IEnumerable<double> ForEachTarget(double limit) => Enumerable.Repeat(limit, model.Targets);

        double[] noLimits = [.. ForEachTarget(double.MinValue), .. ForEachTarget(double.MaxValue)];
        text.Define("LOG_LINK", model.Response?.IsLog == true);
        text.Doubles("limits", model.Response?.Limits.Values ?? noLimits);
        text.Part("targets");
    }

    public static void Write(CText text, Classifier model)
    {
        text.Define("PAIRWISE", model.Code.IsPairwise);
        switch (model.Safeguards.Calibration)
        {
            case null:
                WriteScores(text, model);
                text.Part("uncalibrated");
                break;
            case MarginCalibration margins:
                if (model.Code is { Classes: > 2, IsPairwise: false })
                    WriteScores(text, model);
                Write(text, margins);
                break;
            case PairwiseCalibration pairs:
                Write(text, pairs);
                break;
            case StepCalibration steps:
                text.Define("STEPS", StepCalibration.Steps);
                text.Define("MIN_PROBABILITY", StepCalibration.MinProbability);
                text.Doubles("density_marks", steps.Marks);
                text.Part("steps");
                break;
            case var other:
                throw new NotSupportedException($"A {other.GetType().Name} cannot be exported.");
        }
    }

    private static void WriteScores(CText text, Classifier model)
    {
        text.Define("ONE_VERSUS_REST", model.Coding == Coding.OneVersusRest);
        text.Define("RANKED", model.Vote is not null);
        if (model is { Vote: { } vote, Code.IsPairwise: true })
            text.Integers("ranks", vote.Ranks);
        text.Part("scores");
    }

    private static void Write(CText text, MarginCalibration calibration)
    {
        bool bends = calibration.Slopes.Any(slope => slope != 1);
        text.Define("BENDS", bends ? MarginCalibration.Bends.Length : 0);
        if (bends)
        {
            const double End = MarginCalibration.Unbounded;
            text.Doubles("ends", [-End, .. MarginCalibration.Bends, End]);
            text.Doubles("slopes", calibration.Slopes);
        }
        text.Doubles("biases", calibration.Biases);
        text.Part("margins");
    }

    private static void Write(CText text, PairwiseCalibration calibration)
    {
        text.Define("MIN_PROBABILITY", PairwiseCalibration.MinProbability);
        text.Define("SWEEPS", calibration.MaxSweeps);
        text.Define("TOLERANCE", calibration.Tolerance);
        text.Doubles("sigmoids", calibration.Sigmoids.Values);
        if (calibration.Turns.Length > 2)
            text.Integers("turns", calibration.Turns);
        text.Part("pairs");
    }
}
