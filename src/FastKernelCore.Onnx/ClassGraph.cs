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
    private Tensor Duels => _duels ??= outputs.Take(_graph.Integers(Opponents.Select(PairOf), Classes, Classes - 1))
        * _graph.Table([.. Opponents.Select(duel => duel.Own > duel.Other ? 1.0 : -1)], Classes, Classes - 1);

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
        MarginCalibration margin => OfMargins(margin, Classes == 2 ? outputs : _code.IsPairwise ? Duels.Least(2) : scores),
        PairwiseCalibration pairwise => OfPairs(pairwise),
        StepCalibration steps => OfSteps(steps),
        _ => throw new NotSupportedException($"A {calibration.GetType().Name} cannot be exported."),
    };

    private static Tensor WithComplement(Tensor chances) => (-chances + 1).Beside(chances);

    private Tensor OfSteps(StepCalibration calibration)
    {
        Tensor passed = outputs.Apply("GreaterOrEqual", _graph.Vector(calibration.Marks)).AsNumbers().Sum(1, keep: true);
        return WithComplement(
            (passed / _graph.Scalar(StepCalibration.Steps)).Clamp(StepCalibration.LeastChance, 1 - StepCalibration.LeastChance));
    }

    private bool WinsDraw((int Own, int Other) duel) =>
        model.Vote is { } vote ? vote.Ranks[duel.Own] > vote.Ranks[duel.Other] : duel.Own < duel.Other;

    private int PairOf((int Own, int Other) duel)
    {
        (int first, int second) = (Math.Min(duel.Own, duel.Other), Math.Max(duel.Own, duel.Other));
        return first * (2 * Classes - first - 1) / 2 + second - first - 1;
    }

    private Tensor OfMargins(MarginCalibration calibration, Tensor margins)
    {
        static Matrix Row(double[] values) => new(values, 1, values.Length);

        double[] lows = [-1e100, .. MarginCalibration.Bends], highs = [.. MarginCalibration.Bends, 1e100];
        double[] anchors = [.. lows.Zip(highs, (low, high) => Math.Clamp(0, low, high))];
        Tensor logits = margins.WithAxis(2).Piecewise(Row(lows), Row(highs), Row(anchors), Row(calibration.Slopes))
            + _graph.Vector(calibration.Biases);
        return (Classes == 2 ? (logits * 0).Beside(logits) : logits).Apply("Softmax");
    }

    /// <summary>
    /// The steps of <see cref="PairwiseCalibration"/>. A row that has converged stands still while the others go on.
    /// </summary>
    private Tensor OfPairs(PairwiseCalibration calibration)
    {
        Tensor odds = (outputs * _graph.Vector(calibration.Sigmoids.Row(0)) + _graph.Vector(calibration.Sigmoids.Row(1)))
            .Apply("Exp");
        Tensor both = WithComplement(
            (_graph.Scalar(1) / (odds + 1)).Clamp(PairwiseCalibration.LeastChance, 1 - PairwiseCalibration.LeastChance));
        if (Classes == 2)
            return both;
        (int Own, int Other)[] cells = [.. Enumerable.Range(0, Classes * Classes).Select(i => (i / Classes, i % Classes))];
        Tensor diagonal = _graph.Table([.. cells.Select(cell => cell.Own == cell.Other ? 1.0 : 0)], Classes, Classes);
        Tensor losses = (-diagonal + 1) * both.Take(_graph.Integers(
            cells.Select(cell => cell.Own == cell.Other ? 0 : PairOf(cell) + (cell.Other > cell.Own ? _code.Outputs : 0)),
            Classes, Classes));
        Tensor squares = losses.Squared().Sum(2), q = diagonal * squares.WithAxis(2) - losses * (-losses + 1);
        return _graph.Loop(calibration.MostSweeps, squares * 0 + 1.0 / Classes, (_, chances) =>
        {
            Tensor slopes = (q * chances.WithAxis(1)).Sum(2);
            Tensor Level() => (chances * slopes).Sum(1, keep: true);
            Tensor moving = (-(slopes - Level()).Apply("Abs")).Least(1, keep: true).Apply("LessOrEqual", -calibration.Tolerance)
                .AsNumbers();
            foreach (int c in calibration.Turns)
            {
                Tensor own = _graph.Integers([c]), change = moving * (Level() - slopes.Columns(c, 1)) / squares.Columns(c, 1);
                Tensor total = change + 1;
                (chances, slopes) = ((chances + change * diagonal.Take(own)) / total, (slopes + change * q.Take(own)) / total);
            }
            return (chances, moving.Sum(1).Sum(0).Apply("Greater", 0));
        });
    }
}
