using System.Runtime.CompilerServices;

namespace FastKernelCore;

// The steps that change parameters.
internal sealed unsafe partial class BlockMath<TVector, TLanes>
{
    /// <summary>Added to each gradient, so that the moments of an idle parameter never become slow denormals.</summary>
    private const float MinGradient = 1e-15f;

    /// <summary>Gradients well below the root of this move nothing.</summary>
    private const float MinSquare = 1e-12f;

    [MethodImpl(Jit.Loop)]
    public override void Adam(
        AdamStep step, Span<float> parameters, Span<float> gradient, Span<float> firstMoments,
        Span<float> secondMoments, Span<float> average)
    {
        TVector rate = TLanes.Broadcast(-step.Rate), kept = TLanes.Broadcast(1 - step.Decay);
        TVector correction = TLanes.Broadcast(step.SquareCorrection), share = TLanes.Broadcast(step.AverageShare);
        TVector firstShare = TLanes.Broadcast(1 - AdamStep.FirstMemory), least = TLanes.Broadcast(MinGradient);
        TVector secondShare = TLanes.Broadcast(1 - AdamStep.SecondMemory), floor = TLanes.Broadcast(MinSquare);
        fixed (float* values = parameters, slopes = gradient, firsts = firstMoments, seconds = secondMoments,
            means = average)
        {
            for (nint i = 0, length = parameters.Length; i < length; i += TLanes.Count)
            {
                TVector slope = TLanes.Add(TLanes.Load(slopes + i), least);
                TLanes.Store(default, slopes + i);
                TVector first = MoveTowards(firsts + i, slope, firstShare);
                TVector second = MoveTowards(seconds + i, TLanes.Multiply(slope, slope), secondShare);
                TVector direction = TLanes.Divide(first, TLanes.Sqrt(TLanes.MultiplyAdd(second, correction, floor)));
                TVector value = TLanes.MultiplyAdd(rate, direction, TLanes.Multiply(TLanes.Load(values + i), kept));
                TLanes.Store(value, values + i);
                MoveTowards(means + i, value, share);
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    public override void Shrink(Span<float> vectors, int dimensions, float amount)
    {
        fixed (float* first = vectors)
        {
            for (float* vector = first, end = first + vectors.Length; vector < end; vector += dimensions)
            {
                float length = MathF.Sqrt(2 * HalfNorm(vector, dimensions) + 1e-20f);
                TVector factor = TLanes.Broadcast(float.MaxNative(1 - amount / length, 0));
                for (nint d = 0; d < dimensions; d += TLanes.Count)
                    TLanes.Store(TLanes.Multiply(factor, TLanes.Load(vector + d)), vector + d);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static TVector MoveTowards(float* mean, TVector value, TVector share)
    {
        TVector before = TLanes.Load(mean);
        TVector after = TLanes.MultiplyAdd(share, TLanes.Subtract(value, before), before);
        TLanes.Store(after, mean);
        return after;
    }
}
