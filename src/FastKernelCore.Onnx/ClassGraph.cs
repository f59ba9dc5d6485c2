namespace FastKernelCore.Onnx;

/// <summary>The nodes that turn a classifier's outputs into scores, classes and probabilities.</summary>
internal sealed class ClassGraph(Classifier model, Tensor outputs)
{
    private readonly Graph _graph = outputs.Graph;
    private readonly OutputCode _code = model.Code;
    private Tensor? _duels;

    private int Classes => _code.Classes;

    /// <summary>Each class against each other, in the order of <see cref="Duels"/>.</summary>
    private IEnumerable<(int Own, int Other)> Opponents =>
        from own in Enumerable.Range(0, Classes)
        from other in Enumerable.Range(0, Classes)
        where other != own
        select (own, other);

    /// <summary>Rows × classes × opponents: each pair's output, positive where the class wins.</summary>
    private Tensor Duels => _duels ??= SignedOutputs();

    /// <summary>Each class as a number; null if one is a word, or has more digits than a double holds.</summary>
    public static double[]? Numbers(Classifier model) =>
        model.ClassNames.All(name => LabelMap.KeyOf(name) is { Digits: "" })
            ? [.. model.ClassNames.Select(LabelMap.ValueOf)]
            : null;

    public Tensor Scores()
    {
        if (Classes == 2)
            return (-outputs).Beside(outputs);
        if (_code.Coding == Coding.OneVersusRest)
            return outputs;
        if (_code.Coding == Coding.MinimumOutput)
        {
            double[] codes =
                [.. Enumerable.Range(0, _code.Outputs * Classes).Select(i => _code.Target(i % Classes, i / Classes))];
            return outputs.Times(new Matrix(codes, _code.Outputs, Classes));
        }
        Tensor drawsWon = Duels.Apply("Equal", 0)
            .Apply("And", _graph.Booleans([.. Opponents.Select(WinsDraw)], Classes, Classes - 1));
        Tensor votes = Duels.Apply("Greater", 0).Apply("Or", drawsWon).AsNumbers().Sum(2);
        if (model.Vote is { } vote)
            return votes + _graph.Vector([.. Enumerable.Range(0, Classes).Select(vote.Bonus)]);
        Tensor margins = Duels.Sum(2);
        return votes + margins / ((margins.Apply("Abs") + 1) * 3);
    }

    /// <summary>The place of each row's class.</summary>
    public Tensor Best(Tensor scores) => _graph.Node(
        "ArgMax", [scores], Protos.Attribute("axis", 1), Protos.Attribute("keepdims", 0),
        Protos.Attribute("select_last_index", Classes == 2 && WinsDraw((1, 0)) ? 1 : 0));

    public Tensor Probabilities(Calibration calibration, Tensor scores) => calibration switch
    {
        MarginCalibration margin => OfMargins(margin, Margins(scores)),
        PairwiseCalibration pairwise => OfPairs(pairwise),
        StepCalibration steps => OfSteps(steps),
        _ => throw new NotSupportedException($"A {calibration.GetType().Name} cannot be exported."),
    };

    private static Tensor WithComplement(Tensor probabilities) => (-probabilities + 1).Beside(probabilities);

    private Tensor SignedOutputs()
    {
        IEnumerable<int> pairs = Opponents.Select(duel => _code.PairOf(duel.Own, duel.Other));
        double[] signs = [.. Opponents.Select(duel => duel.Own > duel.Other ? 1.0 : -1)];
        return outputs.Take(_graph.Integers(pairs, Classes, Classes - 1)) * _graph.Table(signs, Classes, Classes - 1);
    }

    /// <summary>What <see cref="OutputCode.Margins(Matrix)"/> gives.</summary>
    private Tensor Margins(Tensor scores)
    {
        if (Classes == 2)
            return outputs;
        return _code.IsPairwise ? Duels.Min(2) : scores;
    }

    private Tensor OfSteps(StepCalibration calibration)
    {
        Tensor isPassed = outputs.Apply("GreaterOrEqual", _graph.Vector(calibration.Marks));
        Tensor inlier = isPassed.AsNumbers().Sum(1, keep: true) / _graph.Scalar(StepCalibration.Steps);
        return WithComplement(inlier.Clamp(StepCalibration.MinProbability, 1 - StepCalibration.MinProbability));
    }

    private bool WinsDraw((int Own, int Other) duel) =>
        model.Vote is { } vote ? vote.Ranks[duel.Own] > vote.Ranks[duel.Other] : duel.Own < duel.Other;

    private Tensor OfMargins(MarginCalibration calibration, Tensor margins)
    {
        static Matrix Row(double[] values) => new(values, 1, values.Length);

        double[] lows = [-MarginCalibration.Unbounded, .. MarginCalibration.Bends];
        double[] highs = [.. MarginCalibration.Bends, MarginCalibration.Unbounded];
        double[] anchors = [.. lows.Zip(highs, (low, high) => Math.Clamp(0, low, high))];
        Tensor logits = margins.WithAxis(2).Piecewise(Row(lows), Row(highs), Row(anchors), Row(calibration.Slopes))
            + _graph.Vector(calibration.Biases);
        return (Classes == 2 ? (logits * 0).Beside(logits) : logits).Apply("Softmax");
    }

    private Tensor OfPairs(PairwiseCalibration calibration)
    {
        const double Min = PairwiseCalibration.MinProbability;
        Tensor scaled = outputs * _graph.Vector(calibration.Sigmoids.Row(0));
        Tensor oddsOfFirst = (scaled + _graph.Vector(calibration.Sigmoids.Row(1))).Apply("Exp");
        Tensor ofSecond = (_graph.Scalar(1) / (oddsOfFirst + 1)).Clamp(Min, 1 - Min);
        Tensor ofPairs = WithComplement(ofSecond);
        return Classes == 2 ? ofPairs : Coupled(ofPairs, calibration);
    }

    /// <summary>
    /// The iteration of <see cref="PairwiseCalibration"/>. A row that has converged stands still while others go on.
    /// </summary>
    /// <param name="ofPairs">The probability of each pair's first class, and then of each pair's second.</param>
    /// <param name="calibration">The model's.</param>
    private Tensor Coupled(Tensor ofPairs, PairwiseCalibration calibration)
    {
        int PlaceOfLoss((int Own, int Other) cell)
        {
            // The diagonal is multiplied by 0, so any place will do for it.
            if (cell.Own == cell.Other)
                return 0;
            int pair = _code.PairOf(cell.Own, cell.Other);
            return cell.Other > cell.Own ? _code.Outputs + pair : pair;
        }

        (int Own, int Other)[] cells =
            [.. Enumerable.Range(0, Classes * Classes).Select(cell => Math.DivRem(cell, Classes))];
        Tensor diagonal = _graph.Table([.. cells.Select(cell => cell.Own == cell.Other ? 1.0 : 0)], Classes, Classes);
        Tensor losses = (-diagonal + 1) * ofPairs.Take(_graph.Integers(cells.Select(PlaceOfLoss), Classes, Classes));
        Tensor squares = losses.Squared().Sum(2);
        Tensor q = diagonal * squares.WithAxis(2) - losses * (-losses + 1);
        return _graph.Loop(calibration.MaxSweeps, squares * 0 + 1.0 / Classes, (_, probabilities) =>
        {
            Tensor slopes = (q * probabilities.WithAxis(1)).Sum(2);
            Tensor Objective() => (probabilities * slopes).Sum(1, keep: true);

            Tensor negatedMaxDeviation = (-(slopes - Objective()).Apply("Abs")).Min(1, keep: true);
            Tensor isMoving = negatedMaxDeviation.Apply("LessOrEqual", -calibration.Tolerance).AsNumbers();
            foreach (int c in calibration.Turns)
            {
                Tensor place = _graph.Integers([c]);
                Tensor change = isMoving * (Objective() - slopes.Columns(c, 1)) / squares.Columns(c, 1);
                Tensor total = change + 1;
                probabilities = (probabilities + change * diagonal.Take(place)) / total;
                slopes = (slopes + change * q.Take(place)) / total;
            }
            return (probabilities, isMoving.Sum(1).Sum(0).Apply("Greater", 0));
        });
    }
}
