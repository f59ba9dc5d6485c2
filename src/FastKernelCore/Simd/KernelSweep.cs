using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Cuts a <see cref="KernelCall{T}"/> into cache blocks and strips, and delivers each strip's result.
/// </summary>
internal static unsafe class KernelSweep<T, TVector, TLanes, TStep, TProfile>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TLanes : struct, ILanes<TVector, T>
    where TStep : struct, IStep
    where TProfile : struct, IProfile<T>
{
    private const int SumVectors = (Blocking.PanelVectors + 1) * Blocking.TileRows;

    [MethodImpl(Jit.Inline)]
    public static void Run(in KernelCall<T> call, TProfile profile)
    {
        // A lone row that needs no scratch memory goes straight to its loop.
        int centers = call.Centers.Count, stored = call.Coefficients.Stored;
        bool direct = call.Count == 1 && !KernelStrip<T, TVector, TLanes, TStep, TProfile>.IsShortForm;
        if (direct && stored == 1 && centers <= call.Coefficients.Block)
        {
            T sum = KernelStrip<T, TVector, TLanes, TStep, TProfile>.Row<WeightedSumSink>(
                profile, call.Centers, 0, centers, call.Rows, T.Zero, call.Coefficients.Values);
            *call.Destination = *call.Coefficients.Intercepts + sum;
        }
        else if (direct && stored == 0 && centers == Blocking.Padded<T>(centers))
        {
            KernelStrip<T, TVector, TLanes, TStep, TProfile>.Row<StoreSink>(
                profile, call.Centers, 0, centers, call.Rows, T.Zero, call.Destination);
        }
        else
        {
            Sweep(call, profile);
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void Sweep(in KernelCall<T> call, TProfile profile)
    {
        bool shortForm = KernelStrip<T, TVector, TLanes, TStep, TProfile>.IsShortForm;
        int features = call.Centers.Features, centers = call.Centers.Count, stored = call.Coefficients.Stored;

        // The centers that all rows pass over before the next ones. A lone row reads each once, so it needs no blocks.
        int block = stored > 0 ? call.Coefficients.Block
            : call.Count == 1 ? centers
            : KernelCall<T>.CachedCenters(features);
        int stripRows = Math.Min(call.Count, Blocking.TileRows);
        int bufferLength = stripRows * (stored > 1 ? block : Blocking.PanelWidth<T>());
        long values = SumVectors * TLanes.Count + bufferLength + Blocking.RowBlock + (long)stripRows * features;
        long bytes = sizeof(T) * values;
        byte* stack = stackalloc byte[Scratch<KernelCall<T>>.OnStack(bytes)];
        TVector* sums = (TVector*)Scratch<KernelCall<T>>.Take(stack, bytes);
        T* buffer = (T*)(sums + SumVectors), norms = buffer + bufferLength, shifted = norms + Blocking.RowBlock;

        for (nint top = 0; top < call.Count; top += Blocking.RowBlock)
        {
            int height = (int)Math.Min(Blocking.RowBlock, call.Count - top);
            for (int first = 0; first < centers; first += block)
            {
                int end = Math.Min(first + block, centers);
                for (int row = 0; row < height; row += Blocking.TileRows)
                {
                    var strip = new Strip<T>(
                        call.Rows + (top + row) * features, Math.Min(Blocking.TileRows, height - row), features, 1);
                    strip.Ahead += Blocking.TileRows * features;
                    if (shortForm)
                    {
                        ShiftedRows<T, TVector, TLanes>.Prepare(
                            ref strip, call.Centers.Shift, shifted, norms + row, computeNorms: first == 0);
                    }
                    T* destination = call.Destination + (top + row) * call.DestinationStride;
                    if (stored == 0)
                        WriteValues(call, profile, first, end, strip, norms + row, destination, buffer, sums);
                    else if (stored == 1)
                        AddOneOutput(call, profile, first, end, strip, norms + row, destination, sums);
                    else
                        AddOutputs(call, profile, first, end, strip, norms + row, destination, buffer, sums);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void WriteValues(
        in KernelCall<T> call, TProfile profile, int first, int end, in Strip<T> strip, T* norms,
        T* destination, T* buffer, TVector* sums)
    {
        int width = Blocking.PanelWidth<T>(), whole = end & -width;
        Store(call.Centers, profile, first, whole, strip, norms, destination + first, call.DestinationStride, sums);
        if (whole == end)
            return;

        // The last panel would write past the row.
        Store(call.Centers, profile, whole, end, strip, norms, buffer, width, sums);
        for (int row = 0; row < strip.Rows; row++)
        {
            Unsafe.CopyBlockUnaligned(
                destination + row * call.DestinationStride + whole, buffer + row * width,
                (uint)((end - whole) * sizeof(T)));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void AddOneOutput(
        in KernelCall<T> call, TProfile profile, int first, int end, in Strip<T> strip, T* norms,
        T* destination, TVector* sums)
    {
        T* weights = call.Coefficients.Values + first;
        if (strip.Rows == 1)
        {
            T sum = KernelStrip<T, TVector, TLanes, TStep, TProfile>.Row<WeightedSumSink>(
                profile, call.Centers, first, end, strip.Start, *norms, weights);
            *destination = (first == 0 ? *call.Coefficients.Intercepts : *destination) + sum;
            return;
        }
        TVector* totals = sums + Tile<T, TVector, TLanes>.Sums;
        for (int row = 0; row < strip.Rows; row++)
            totals[row] = default;
        KernelStrip<T, TVector, TLanes, TStep, TProfile>.Rows<WeightedSumSink>(
            profile, call.Centers, first, end, strip, norms, weights, 0, sums);
        for (int row = 0; row < strip.Rows; row++, destination += call.DestinationStride)
            *destination = (first == 0 ? *call.Coefficients.Intercepts : *destination) + TLanes.Sum(totals[row]);
    }

    [MethodImpl(Jit.Hot)]
    private static void AddOutputs(
        in KernelCall<T> call, TProfile profile, int first, int end, in Strip<T> strip, T* norms,
        T* destination, T* buffer, TVector* sums)
    {
        int length = Blocking.Padded<T>(end - first);
        Store(call.Centers, profile, first, end, strip, norms, buffer, length, sums);
        var values = new Strip<T>(buffer, strip.Rows, length, TLanes.Count);
        T* panel = call.Coefficients.Values + (nint)first * call.Coefficients.Stored;
        for (int output = 0; output < call.Outputs;
            output += Blocking.PanelVectors, panel += Blocking.PanelVectors * length)
        {
            int count = Math.Min(Blocking.PanelVectors, call.Outputs - output);
            Tile<T, TVector, TLanes>.Compute<LaneProductStep>(values, panel, count, length / TLanes.Count, sums);
            for (int row = 0; row < strip.Rows; row++)
            {
                T* results = destination + row * call.DestinationStride + output;
                T* before = first == 0 ? call.Coefficients.Intercepts + output : results;
                for (int i = 0; i < count; i++)
                    results[i] = before[i] + TLanes.Sum(sums[row * Blocking.PanelVectors + i]);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Store(
        in Panels<T> centers, TProfile profile, int first, int end, in Strip<T> strip, T* norms,
        T* target, nint stride, TVector* sums)
    {
        if (strip.Rows == 1)
        {
            KernelStrip<T, TVector, TLanes, TStep, TProfile>.Row<StoreSink>(
                profile, centers, first, end, strip.Start, *norms, target);
        }
        else
        {
            KernelStrip<T, TVector, TLanes, TStep, TProfile>.Rows<StoreSink>(
                profile, centers, first, end, strip, norms, target, stride, sums);
        }
    }
}
