using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Splits a pipeline's output into that of a typical row, and an effect for each of its sources.</summary>
/// <remarks>
/// A source is a column of a <see cref="ColumnMap"/>, or a feature of any other map. Each moves the mapped row by a
/// vector of its own, and its effect is that vector times the mean gradient on the way from the typical row.
/// </remarks>
internal readonly struct PipelineEffects(ScoringPipeline pipeline)
{
    private const int StackValues = Blocking.StackBytes / sizeof(double);

    public int Sources => (pipeline.Map as ColumnMap)?.Levels.Length ?? pipeline.Features;

    public int FirstFeatureOf(int source) => (pipeline.Map as ColumnMap)?.FirstFeatureOf(source) ?? source;

    /// <summary>For a checked compact row of a fused pipeline. Returns the base.</summary>
    [MethodImpl(Jit.Inline)]
    public double OfCompact(ReadOnlySpan<double> row, int output, Span<double> effects)
    {
        double typical = pipeline.Fused!.ExplainCompact(row, output, effects);
        return pipeline.Added.Length == 0 ? typical : typical + AddCurves(row, isWide: false, output, effects);
    }

    /// <summary>For a checked wide row. Returns the base.</summary>
    [MethodImpl(Jit.Inline)]
    public double OfWide(ReadOnlySpan<double> row, int output, Span<double> effects)
    {
        double typical = pipeline.Fused?.Explain(row, output, effects) ?? OfAnyKernel(row, output, effects);
        return pipeline.Added.Length == 0 ? typical : typical + AddCurves(row, isWide: true, output, effects);
    }

    /// <summary>Adds each curve's rise from its column's typical value, and returns their sum there.</summary>
    [MethodImpl(Jit.Loop)]
    private double AddCurves(ReadOnlySpan<double> row, bool isWide, int output, Span<double> effects)
    {
        var map = (ColumnMap)pipeline.Map;
        double sum = 0;
        foreach (CurveVectors curve in pipeline.Added)
        {
            double typical = ValueAt(curve, map.Typical[curve.Input], output);
            double value = row[isWide ? map.FirstFeatureOf(curve.Input) : curve.Input];
            effects[curve.Input] += ValueAt(curve, value, output) - typical;
            sum += typical;
        }
        return sum;
    }

    [MethodImpl(Jit.Loop)]
    private static double ValueAt(CurveVectors curve, double value, int output)
    {
        int length = curve.Values.Columns;
        Span<double> outputs = length <= StackValues ? stackalloc double[length] : Scratch<Cycle>.Doubles(length);
        outputs.Clear();
        curve.AddTo(outputs, value);
        return outputs[output];
    }

    [MethodImpl(Jit.Loop)]
    private double OfAnyKernel(ReadOnlySpan<double> row, int output, Span<double> effects)
    {
        int dimensions = pipeline.Centers.Columns;
        int length = 3 * dimensions;
        Span<double> memory =
            length <= StackValues ? stackalloc double[length] : Scratch<PipelineEffects>.Doubles(length);
        Span<double> start = memory[..dimensions];
        Span<double> step = memory.Slice(dimensions, dimensions);
        Span<double> gradient = memory[(2 * dimensions)..];
        FindPath(row, start, step);
        double typical = pipeline.Intercepts[output] + MeanGradient.Of(pipeline, output, start, step, gradient);
        Project(row, start, gradient, effects);
        Guard.NoOverflow<double>(effects);
        Guard.NoOverflow<double>([typical]);
        return typical;
    }

    /// <summary>The mapped typical row, and the step from it to the mapped row.</summary>
    private void FindPath(ReadOnlySpan<double> row, Span<double> start, Span<double> step)
    {
        start.Clear();
        switch (pipeline.Map)
        {
            case ColumnMap columns:
                columns.Store.Apply(row, row.Length, step);
                break;
            case LearnedMap learned:
                learned.Store.Apply<double, double>(learned.Typical, start);
                learned.Store.Apply(row, step);
                break;
            case Scaler scaler:
                scaler.Apply(row, step);

                // Standardising maps the mean row to 0. Without it, the centers' mean is the best guess at that row.
                if (!scaler.Means.AsSpan().ContainsAnyExcept(0))
                {
                    for (int c = 0; c < pipeline.Centers.Count; c++)
                        Vectors.AddScaled(start, 1.0 / pipeline.Centers.Count, pipeline.Centers[c]);
                }
                break;
            default:
                throw new NotSupportedException($"A model with a {pipeline.Map.GetType().Name} gives no effects.");
        }
        Vectors.Subtract(step, start, step);
    }

    /// <summary>Each source's effect: its own part of the step, times the gradient.</summary>
    private void Project(
        ReadOnlySpan<double> row, ReadOnlySpan<double> start, ReadOnlySpan<double> gradient, Span<double> effects)
    {
        if (pipeline.Map is ColumnMap columns)
        {
            columns.Store.Project(row, gradient, effects);
        }
        else if (pipeline.Map is LearnedMap learned)
        {
            effects.Clear();
            for (int j = 0; j < learned.Warps.Length; j++)
            {
                Warp warp = learned.Warps[j];
                double slope = learned.Mix is null ? gradient[j] : Vectors.Dot(learned.Mix.Row(j), gradient);
                effects[warp.Column] += slope * (warp.At(row[warp.Column]) - warp.At(learned.Typical[warp.Column]));
            }
        }
        else
        {
            ((Scaler)pipeline.Map).Apply(row, effects);
            Vectors.Subtract(effects, start, effects);
            Vectors.Multiply(effects, gradient);
        }
    }
}
