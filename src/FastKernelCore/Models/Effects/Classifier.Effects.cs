using System.Runtime.CompilerServices;

namespace FastKernelCore;

// Effects on a class: those on its margin, stretched as the calibration stretches the margin.
public sealed partial class Classifier
{
    /// <summary>The subject that stands for each row's predicted class.</summary>
    private const int PredictedClass = -1;

    /// <summary>Why this model gives no effects; null if it does.</summary>
    internal string? WhyNoEffects => Safeguards.Calibration switch
    {
        StepCalibration =>
            "This one-class model from LIBSVM gives no effects: its probabilities rise in steps. "
            + "One that is trained without -b 1 does.",
        PairwiseCalibration when _labels.Length > 2 =>
            "This model from LIBSVM gives no effects: its probabilities come from pairwise coupling, so a class has "
            + "no logit. One that is trained without -b 1 does.",
        _ => null,
    };

    /// <summary>Writes each column's effect on one row's class, and returns the base. Allocates nothing.</summary>
    /// <remarks>
    /// The base is a typical row's value. With the effects it sums to the class's calibrated log odds, or among more
    /// than two classes to its logit; without a calibration, to its decision value. Under one-versus-one coding that
    /// is the class's closest duel. An effect tells what the model does, and is no cause.
    /// </remarks>
    /// <param name="row">The row.</param>
    /// <param name="effects">Room for one value for each of <see cref="Model.Columns"/>.</param>
    /// <param name="label">One of <see cref="Labels"/>. By default the second of two, or the predicted one.</param>
    /// <exception cref="ArgumentException">A length or the label is wrong, or a value is not finite.</exception>
    /// <exception cref="OverflowException">The row is too large for the kernel's arithmetic.</exception>
    /// <exception cref="NotSupportedException">It has LIBSVM's probabilities for one class or over two.</exception>
    [MethodImpl(Jit.Loop)]
    public double Explain(ReadOnlySpan<double> row, Span<double> effects, int? label = null) =>
        ExplainRow(row, SubjectOf(label), effects);

    /// <inheritdoc cref="Explain(ReadOnlySpan{double}, Span{double}, int?)"/>
    [MethodImpl(Jit.Loop)]
    public double Explain(CompactRow row, Span<double> effects, int? label = null) =>
        ExplainRow(row, SubjectOf(label), effects);

    /// <summary>The base and the effects of each row. Columns are found by name. Allocates.</summary>
    /// <inheritdoc cref="Explain(ReadOnlySpan{double}, Span{double}, int?)" path="/remarks"/>
    /// <inheritdoc cref="Predict(Table)" path="/exception"/>
    public Effects Explain(Table table, int? label = null) => ExplainAll(Bind(table), SubjectOf(label));

    /// <summary>The place of the class to explain, or <see cref="PredictedClass"/>.</summary>
    [MethodImpl(Jit.Hot)]
    internal int SubjectOf(int? label)
    {
        if (WhyNoEffects is string reason)
            throw new NotSupportedException(reason);
        if (label is null)
            return _labels.Length == 2 ? 1 : PredictedClass;
        int place = _labels.AsSpan().IndexOf(label.Value);
        return place >= 0
            ? place
            : throw new ArgumentOutOfRangeException(nameof(label), label, "The model has no class with this label.");
    }

    private protected override void ExerciseEffects(double[] wide, CompactRow compact, double[] effects)
    {
        if (WhyNoEffects is not null)
            return;
        foreach (int? label in (int?[])[null, _labels[0], _labels[^1]])
        {
            Explain(wide, effects, label);
            Explain(compact, effects, label);
        }
    }

    [MethodImpl(Jit.Loop)]
    private protected override double ExplainChecked(
        ReadOnlySpan<double> row, bool isWide, int subject, Span<double> effects)
    {
        if (_labels.Length == 2)
        {
            double baseMargin = ExplainOutput(row, isWide, output: 0, effects);
            double baseOfSecond = Calibrated(baseMargin, place: 0, effects);
            return subject == 1 ? baseOfSecond : Negated(baseOfSecond, effects);
        }
        if (subject == PredictedClass)
            subject = isWide ? BestChecked(row) : BestChecked(new CompactRow(row));
        double margin = Coding switch
        {
            Coding.OneVersusRest => ExplainOutput(row, isWide, subject, effects),
            Coding.OneVersusOne => ExplainClosestDuel(row, isWide, subject, effects),
            _ => ExplainBits(row, isWide, subject, effects),
        };
        return Calibrated(margin, subject, effects);
    }

    private static double Negated(double typical, Span<double> effects)
    {
        Vectors.Scale(effects, -1.0);
        return -typical;
    }

    /// <summary>
    /// Turns a margin's base and effects into a logit's. Where the link bends, every effect is scaled by its mean slope
    /// between the base and the row.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double Calibrated(double margin, int place, Span<double> effects)
    {
        if (Safeguards.Calibration is MarginCalibration link)
        {
            if (!link.MarginsAreLogits)
                Vectors.Scale(effects, link.MeanSlope(margin, margin + Vectors.Sum(effects)));
            return link.Logit(margin, place);
        }
        if (Safeguards.Calibration is not PairwiseCalibration platt)
            return margin;
        Vectors.Scale(effects, -platt.Sigmoids[0, 0]);
        return -platt.Sigmoids[0, 0] * margin - platt.Sigmoids[1, 0];
    }

    [MethodImpl(Jit.Loop)]
    private double ExplainClosestDuel(ReadOnlySpan<double> row, bool isWide, int place, Span<double> effects)
    {
        int count = AnswerLength;
        Span<double> outputs = count <= StackValues ? stackalloc double[count] : Scratch<Coding>.Doubles(count);
        var copier = new OutputCopier(outputs);
        if (isWide)
            Pipeline.Score(row, count, 0, ref copier);
        else
            Pipeline.Score(new CompactRow(row), 0, count, 0, ref copier);

        // A pair's output is positive for its later class.
        int closestRival = place == 0 ? 1 : 0;
        double minLead = double.PositiveInfinity;
        for (int rival = 0; rival < _labels.Length; rival++)
        {
            if (rival == place)
                continue;
            double output = outputs[Code.PairOf(place, rival)];
            double lead = place > rival ? output : -output;
            if (lead < minLead)
            {
                minLead = lead;
                closestRival = rival;
            }
        }
        double typical = ExplainOutput(row, isWide, Code.PairOf(place, closestRival), effects);
        return place > closestRival ? typical : Negated(typical, effects);
    }

    /// <summary>Under minimum output codes, a class's margin sums all outputs, with the signs of its code.</summary>
    [MethodImpl(Jit.Loop)]
    private double ExplainBits(ReadOnlySpan<double> row, bool isWide, int place, Span<double> effects)
    {
        Span<double> own = Inputs <= StackValues ? stackalloc double[Inputs] : Scratch<Coding>.Doubles(Inputs);
        double typical = 0;
        effects.Clear();
        for (int bit = 0; bit < AnswerLength; bit++)
        {
            typical += Code.Target(place, bit) * ExplainOutput(row, isWide, bit, own);
            Vectors.AddScaled<double>(effects, Code.Target(place, bit), own);
        }
        return typical;
    }
}
