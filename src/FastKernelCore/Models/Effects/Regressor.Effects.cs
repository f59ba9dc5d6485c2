using System.Runtime.CompilerServices;

namespace FastKernelCore;

// Effects on a target.
public sealed partial class Regressor
{
    /// <summary>Writes each column's effect on one row's prediction, and returns the base. Allocates nothing.</summary>
    /// <remarks>
    /// The base is a typical row's prediction. With the effects it sums to this row's, before any floor or range limit;
    /// under a log link, to its log. An effect tells what the model does, and is no cause.
    /// </remarks>
    /// <param name="row">The row.</param>
    /// <param name="effects">Room for one value for each of <see cref="Model.Columns"/>.</param>
    /// <param name="target">Which of several targets, counted from 0.</param>
    /// <exception cref="ArgumentException">A length or the target is wrong, or a value is not finite.</exception>
    /// <exception cref="OverflowException">The row is too large for the kernel's arithmetic.</exception>
    [MethodImpl(Jit.Loop)]
    public double Explain(ReadOnlySpan<double> row, Span<double> effects, int target = 0) =>
        ExplainRow(row, SubjectOf(target), effects);

    /// <inheritdoc cref="Explain(ReadOnlySpan{double}, Span{double}, int)"/>
    [MethodImpl(Jit.Loop)]
    public double Explain(CompactRow row, Span<double> effects, int target = 0) =>
        ExplainRow(row, SubjectOf(target), effects);

    /// <summary>The base and the effects of each row. Columns are found by name. Allocates.</summary>
    /// <inheritdoc cref="Explain(ReadOnlySpan{double}, Span{double}, int)" path="/remarks"/>
    /// <inheritdoc cref="Predict(Table)" path="/exception"/>
    public Effects Explain(Table table, int target = 0) => ExplainAll(Bind(table), SubjectOf(target));

    private protected override void ExerciseEffects(double[] wide, CompactRow compact, double[] effects)
    {
        Explain(wide, effects);
        Explain(compact, effects);
    }

    [MethodImpl(Jit.Inline)]
    private int SubjectOf(int target)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(target);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(target, Targets);
        return target;
    }
}
