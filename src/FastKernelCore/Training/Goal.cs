namespace FastKernelCore;

/// <summary>What a fit aims at: a loss, and the rows' answers on that loss's scale.</summary>
/// <param name="Objective">The loss.</param>
/// <param name="Targets">The answers.</param>
/// <param name="Scale">How a regression's outputs become the user's numbers; null for classes.</param>
internal sealed record Goal(Objective Objective, Targets Targets, TargetScale? Scale)
{
    /// <summary>Where Huber's loss bends, in robust deviations, and where the L1 loss is rounded off.</summary>
    private const float HuberBend = 0.5f, AbsoluteBend = 0.01f;

    /// <summary>Class weights take no part: they move the decision between probabilities, and not those.</summary>
    public static Goal OfClasses(int[] classes, int classCount, float[] weights)
    {
        Objective objective = ObjectiveOf(classCount);
        if (classCount == 2)
        {
            float[] isSecond = Array.ConvertAll(classes, label => (float)label);
            return new(objective, new Targets(isSecond, 1, weights), Scale: null);
        }
        float[] values = new float[Guard.ArrayLength(classes.Length, classCount)];
        foreach ((int row, int label) in classes.Index())
            values[row * classCount + label] = 1;
        return new(objective, new Targets(values, classCount, weights), Scale: null);
    }

    public static Goal OfNumbers(Matrix targets, float[] weights, Loss loss)
    {
        int count = targets.Columns;
        Objective objective = ObjectiveOf(loss, count);
        TargetScale scale = objective switch
        {
            TweedieLoss => TargetScale.OverMean(targets, weights),
            HuberLoss => TargetScale.Robust(targets),
            _ => TargetScale.Standard(targets, weights),
        };
        return new(objective, new(scale.ToTargets(targets), count, weights), scale);
    }

    public static Objective ObjectiveOf(int classes) => classes == 2 ? new LogisticLoss() : new SoftmaxLoss(classes);

    public static Objective ObjectiveOf(Loss loss, int targets) => loss switch
    {
        Loss.Squared => new SquaredLoss(targets),
        Loss.Huber => new HuberLoss(targets, HuberBend),
        Loss.Absolute => new HuberLoss(targets, AbsoluteBend),
        Loss.Poisson => new TweedieLoss(targets, 1),
        Loss.Tweedie => new TweedieLoss(targets, 1.5f),
        Loss.Gamma => new TweedieLoss(targets, 2),
        _ => throw new ArgumentOutOfRangeException(nameof(loss)),
    };

    /// <summary>The mean loss on some rows of a model that knows no column.</summary>
    public double GuessLoss(int[] rows)
    {
        float[] guess = Objective.Start(Targets.Means());
        double loss = rows.Sum(row => Targets.Weights[row] * Objective.Value(guess, Targets.Row(row)));
        return Math.Max(loss / rows.Sum(row => (double)Targets.Weights[row]), 1e-30);
    }

    /// <summary>Turns outputs that were fitted to another goal of the same numbers into this one's, in place.</summary>
    public void Convert(Goal other, Span<float> outputs)
    {
        for (int i = 0, count = Objective.Outputs; i < outputs.Length; i++)
            outputs[i] = (float)Scale!.ToOutput(other.Scale!.ToAnswer(outputs[i], i % count), i % count);
    }
}
