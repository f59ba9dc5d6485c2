using System.Runtime.CompilerServices;

namespace FastKernelCore;

// Checks a row of any form, and splits one output into a base and an effect for each input column. The subject is what
// is explained: a target, or a class.
public abstract partial class Model
{
    private protected const int StackValues = Blocking.StackBytes / sizeof(double);

    /// <summary>For data that has this model's schema.</summary>
    internal Effects ExplainAll(Dataset data, int subject)
    {
        double[] bases = new double[data.Count];
        var values = new Matrix(data.Count, Inputs);
        var compact = new TableRows(data.Inputs);
        Rows wide = Schema is null ? data.ToRows() : default;
        for (int row = 0; row < bases.Length; row++)
        {
            bases[row] = Schema is null
                ? ExplainRow(wide[row], subject, values.Row(row))
                : ExplainRow(compact[row], subject, values.Row(row));
        }
        return new Effects(Columns, bases, values.AsRows());
    }

    [MethodImpl(Jit.Inline)]
    internal double ExplainRow(ReadOnlySpan<double> row, int subject, Span<double> effects)
    {
        Guard.Length(row.Length, Features, nameof(row));
        Guard.Room(effects.Length, Inputs, nameof(effects));
        Guard.Apart(row, effects);
        if (!Guard.AreUsable(row, Pipeline.KnowsGaps))
            Guard.Finite(row, Features, nameof(row), columnNames: Schema?.FeatureNames, allowGaps: Pipeline.KnowsGaps);
        return ExplainChecked(row, isWide: true, subject, effects[..Inputs]);
    }

    [MethodImpl(Jit.Inline)]
    internal double ExplainRow(CompactRow row, int subject, Span<double> effects)
    {
        CheckCompact(row);
        Guard.Room(effects.Length, Inputs, nameof(effects));
        Guard.Apart(row.Values, effects);
        return row.IsSparse || !TakesCompact(row.Values)
            ? ExplainCopy(row, subject, effects[..Inputs])
            : ExplainChecked(row.Values, isWide: false, subject, effects[..Inputs]);
    }

    /// <summary>Unless a kind of model says otherwise, the subject is an output. Returns the base.</summary>
    [MethodImpl(Jit.Hot)]
    private protected virtual double ExplainChecked(
        ReadOnlySpan<double> row, bool isWide, int subject, Span<double> effects) =>
        ExplainOutput(row, isWide, subject, effects);

    [MethodImpl(Jit.Inline)]
    private protected double ExplainOutput(ReadOnlySpan<double> row, bool isWide, int output, Span<double> effects)
    {
        if (_compactScorer is null)
            return ExplainSources(row, output, effects);
        var parts = new PipelineEffects(Pipeline);
        return isWide ? parts.OfWide(row, output, effects) : parts.OfCompact(row, output, effects);
    }

    [MethodImpl(Jit.Inline)]
    private bool TakesCompact(ReadOnlySpan<double> values) =>
        _compactScorer is not null && (Pipeline.KnowsGaps || Guard.AreUsable(values, allowGaps: false));

    /// <summary>A sparse row's zeros have effects too, so it is written out.</summary>
    [MethodImpl(Jit.Loop)]
    private double ExplainCopy(CompactRow row, int subject, Span<double> effects)
    {
        int length = Inputs + Features;
        Span<double> memory = length <= StackValues ? stackalloc double[length] : Scratch<WideForm>.Doubles(length);
        Span<double> compact = memory[..Inputs];
        row.CopyTo(compact);
        if (Schema is null || TakesCompact(row.Values))
            return ExplainChecked(compact, isWide: Schema is null, subject, effects);
        Span<double> wide = memory[Inputs..];
        Schema.Widen(compact, wide);
        return ExplainRow(wide, subject, effects);
    }

    /// <summary>For a wide row, in which a text column can be several of the pipeline's sources.</summary>
    [MethodImpl(Jit.Loop)]
    private double ExplainSources(ReadOnlySpan<double> row, int output, Span<double> effects)
    {
        var parts = new PipelineEffects(Pipeline);
        int count = parts.Sources;
        Span<double> sources = count <= StackValues ? stackalloc double[count] : Scratch<Learning>.Doubles(count);
        double typical = parts.OfWide(row, output, sources);
        effects.Clear();
        int input = 0;
        for (int source = 0; source < count; source++)
        {
            int feature = parts.FirstFeatureOf(source);
            while (input + 1 < Inputs && FirstFeatureOfInput(input + 1) <= feature)
                input++;
            effects[input] += sources[source];
        }
        return typical;
    }

    private int FirstFeatureOfInput(int input) => Schema?.FirstFeatureOf(input) ?? input;
}
