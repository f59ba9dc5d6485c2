using System.Runtime.CompilerServices;

namespace FastKernelCore;

// The steps between parameters, tables of vectors and points.
internal sealed unsafe partial class BlockMath<TVector, TLanes> : BlockMath
    where TVector : unmanaged
    where TLanes : struct, ILanes<TVector, float>
{
    /// <summary>Whether 16 dimensions fill two vectors or more, so that a loop can take two at a time.</summary>
    private static bool TakesPairs
    {
        [MethodImpl(Jit.Inline)]
        get => TLanes.Count < Dimensions;
    }

    private static int PairLength
    {
        [MethodImpl(Jit.Inline)]
        get => TakesPairs ? 2 * TLanes.Count : TLanes.Count;
    }

    [MethodImpl(Jit.Loop)]
    public override void Gather(ReadOnlySpan<Cell> cells, ReadOnlySpan<float> table, Span<float> points)
    {
        nint terms = cells.Length / Rows, dimensions = points.Length / Rows;
        fixed (Cell* allCells = cells)
        fixed (float* vectors = table, sums = points)
        {
            for (nint row = 0; row < Rows; row++)
            {
                Cell* first = allCells + row * terms, end = first + terms;
                for (nint d = 0; d < dimensions; d += PairLength)
                {
                    TVector base0 = default, base1 = default, rise0 = default, rise1 = default;
                    for (Cell* cell = first; cell < end; cell++)
                    {
                        float* low = vectors + d + cell->Row * dimensions, high = low + dimensions;
                        TVector fraction = TLanes.Broadcast(cell->Fraction);
                        AddBetween(low, high, fraction, ref base0, ref rise0);
                        if (TakesPairs)
                            AddBetween(low + TLanes.Count, high + TLanes.Count, fraction, ref base1, ref rise1);
                    }
                    float* sum = sums + row * dimensions + d;
                    TLanes.Store(TLanes.Add(base0, rise0), sum);
                    if (TakesPairs)
                        TLanes.Store(TLanes.Add(base1, rise1), sum + TLanes.Count);
                }
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    public override void Scatter(ReadOnlySpan<Cell> cells, ReadOnlySpan<float> pointGradient, Span<float> table)
    {
        nint terms = cells.Length / Rows, dimensions = pointGradient.Length / Rows;
        fixed (Cell* allCells = cells)
        fixed (float* vectors = table, gradients = pointGradient)
        {
            for (nint row = 0; row < Rows; row++)
            {
                Cell* first = allCells + row * terms, end = first + terms;
                for (nint d = 0; d < dimensions; d += PairLength)
                {
                    float* gradient = gradients + row * dimensions + d;
                    TVector g0 = TLanes.Load(gradient);
                    TVector g1 = TakesPairs ? TLanes.Load(gradient + TLanes.Count) : default;
                    for (Cell* cell = first; cell < end; cell++)
                    {
                        float* low = vectors + d + cell->Row * dimensions, high = low + dimensions;
                        TVector fraction = TLanes.Broadcast(cell->Fraction);
                        TVector rest = TLanes.Subtract(TLanes.Broadcast(1), fraction);
                        AddScaled(low, rest, g0);
                        if (TakesPairs)
                            AddScaled(low + TLanes.Count, rest, g1);
                        AddScaled(high, fraction, g0);
                        if (TakesPairs)
                            AddScaled(high + TLanes.Count, fraction, g1);
                    }
                }
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    public override void Expand(
        TermShape shape, ReadOnlySpan<float> scales, ReadOnlySpan<float> tails, float gate,
        ReadOnlySpan<float> parameters, Span<float> table)
    {
        nint dimensions = parameters.Length / scales.Length, knots = shape.Knots, rows = shape.Rows;
        TVector gates = TLanes.Broadcast(gate), stepScale = TLanes.Broadcast(gate * shape.StepScale);
        fixed (float* scale = &scales[shape.Start], tail = &tails[shape.Start], from = parameters, to = table)
        {
            for (nint d = 0; d < dimensions; d += TLanes.Count)
            {
                float* parameter = from + shape.Start * dimensions + d, vector = to + shape.Start * dimensions + d;
                TVector line = TLanes.Multiply(gates, TLanes.Load(parameter)), mean = default;
                for (nint k = 1; k < knots; k++)
                    mean = TLanes.MultiplyAdd(TLanes.Broadcast(tail[k]), TLanes.Load(parameter + k * dimensions), mean);

                TVector steps = TLanes.Subtract(default, mean);
                for (nint k = 0; k < knots; k++)
                {
                    if (k > 0)
                        steps = TLanes.Add(steps, TLanes.Load(parameter + k * dimensions));
                    TVector straight = TLanes.Multiply(TLanes.Broadcast(scale[k]), line);
                    TLanes.Store(TLanes.MultiplyAdd(steps, stepScale, straight), vector + k * dimensions);
                }
                for (nint k = knots; k < rows; k++)
                {
                    TVector own = TLanes.Load(parameter + k * dimensions);
                    TLanes.Store(TLanes.Multiply(TLanes.Broadcast(gate * scale[k]), own), vector + k * dimensions);
                }
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    public override float Contract(
        TermShape shape, ReadOnlySpan<float> scales, ReadOnlySpan<float> tails, float gate,
        ReadOnlySpan<float> parameters, Span<float> gradient)
    {
        nint dimensions = parameters.Length / scales.Length, knots = shape.Knots, rows = shape.Rows;
        TVector gates = TLanes.Broadcast(gate), stepScale = TLanes.Broadcast(shape.StepScale), gateGradient = default;
        fixed (float* scale = &scales[shape.Start], tail = &tails[shape.Start], from = parameters, to = gradient)
        {
            for (nint d = 0; d < dimensions; d += TLanes.Count)
            {
                float* parameter = from + shape.Start * dimensions + d, vector = to + shape.Start * dimensions + d;
                TVector total = default, line = default, later = default;
                for (nint k = 0; k < knots; k++)
                {
                    TVector own = TLanes.Load(vector + k * dimensions);
                    total = TLanes.Subtract(total, own);
                    line = TLanes.MultiplyAdd(TLanes.Broadcast(scale[k]), own, line);
                }

                // A step lifts every later knot, and lowers all by its share of the mean.
                for (nint k = knots - 1; k > 0; k--)
                {
                    later = TLanes.Add(later, TLanes.Load(vector + k * dimensions));
                    TVector step =
                        TLanes.Multiply(stepScale, TLanes.MultiplyAdd(TLanes.Broadcast(tail[k]), total, later));
                    Gate(step, parameter + k * dimensions, gates, vector + k * dimensions, ref gateGradient);
                }
                if (knots > 0)
                    Gate(line, parameter, gates, vector, ref gateGradient);
                for (nint k = knots; k < rows; k++)
                {
                    TVector own = TLanes.Multiply(TLanes.Broadcast(scale[k]), TLanes.Load(vector + k * dimensions));
                    Gate(own, parameter + k * dimensions, gates, vector + k * dimensions, ref gateGradient);
                }
            }
        }
        return TLanes.Sum(gateGradient);
    }

    [MethodImpl(Jit.Inline)]
    private static void AddBetween(float* low, float* high, TVector fraction, ref TVector bases, ref TVector rises)
    {
        TVector start = TLanes.Load(low);
        bases = TLanes.Add(bases, start);
        rises = TLanes.MultiplyAdd(fraction, TLanes.Subtract(TLanes.Load(high), start), rises);
    }

    [MethodImpl(Jit.Inline)]
    private static void AddScaled(float* target, TVector factor, TVector source) =>
        TLanes.Store(TLanes.MultiplyAdd(factor, source, TLanes.Load(target)), target);

    /// <summary>Splits the gradient by gate × parameter into those by its two factors.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Gate(TVector gradient, float* parameter, TVector gate, float* result, ref TVector gateGradient)
    {
        gateGradient = TLanes.MultiplyAdd(gradient, TLanes.Load(parameter), gateGradient);
        TLanes.Store(TLanes.Multiply(gradient, gate), result);
    }
}
