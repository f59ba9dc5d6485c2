using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Pins spans for the kernel loops, and shares their rows among threads. Callers have checked every length.
/// </summary>
internal static unsafe class KernelLoops
{
    /// <summary>Writes the kernel values of each row, <paramref name="stride"/> apart.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Values<T>(
        PanelStore<T> centers, ReadOnlySpan<T> rows, int count, Span<T> destination, int stride, Workers workers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        fixed (T* source = rows, target = destination)
        {
            var call = new KernelCall<T>(centers.Panels, source, count, target, stride);
            Share(ref call, workers);
        }
        GC.KeepAlive(centers);
    }

    /// <summary>The same for the first <paramref name="leading"/> centers alone, on the caller's thread.</summary>
    public static void LeadingValues(
        PanelStore<double> centers, int leading, ReadOnlySpan<double> rows, Span<double> destination, int stride)
    {
        fixed (double* source = rows, target = destination)
        {
            int count = rows.Length / centers.Panels.Features;
            new KernelCall<double>(centers.Panels with { Count = leading }, source, count, target, stride).Execute();
        }
        GC.KeepAlive(centers);
    }

    /// <summary>Writes the first <paramref name="outputs"/> outputs of each row.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Sums<T>(
        PanelStore<T> centers, CoefficientStore<T> coefficients, ReadOnlySpan<T> rows, int count,
        Span<T> destination, int outputs, Workers workers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        fixed (T* source = rows, target = destination)
        {
            var call = new KernelCall<T>(centers.Panels, source, count, target, outputs);
            call.Coefficients = coefficients.Coefficients;
            call.Outputs = outputs;
            Share(ref call, workers);
        }
        GC.KeepAlive(centers);
        GC.KeepAlive(coefficients);
    }

    [MethodImpl(Jit.Inline)]
    private static void Share<T>(ref KernelCall<T> call, Workers workers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (call.Count <= Blocking.RowBlock)
            call.Execute();
        else
            ShareBlocks(call, workers);
    }

    [MethodImpl(Jit.Loop)]
    private static void ShareBlocks<T>(in KernelCall<T> call, Workers workers)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        const int FlopsPerExp = 30;
        double flopsPerValue = 2.0 * (call.Centers.Features + call.Outputs) + FlopsPerExp;
        workers = workers.ForFlops((double)call.Count * call.Centers.Count * flopsPerValue);

        // Each thread's last block is cut up, so that the threads finish together.
        int whole = Math.Max(Blocking.Blocks(call.Count, Blocking.RowBlock) - workers.Threads, 0);
        int small = workers.Threads > 1 ? Blocking.RowBlock / 4 : Blocking.RowBlock;
        int pieces = whole + Blocking.Blocks(call.Count - whole * Blocking.RowBlock, small);
        workers.For(pieces, new RowBlocks<T>(call, whole, small));
    }

    private readonly struct RowBlocks<T>(KernelCall<T> all, int whole, int small) : IPieces
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        [MethodImpl(Jit.Hot)]
        public void Run(int piece)
        {
            KernelCall<T> call = all;
            nint top = Math.Min(piece, whole) * Blocking.RowBlock + Math.Max(piece - whole, 0) * small;
            call.Rows += top * call.Centers.Features;
            call.Destination += top * call.DestinationStride;
            call.Count = (int)Math.Min(piece < whole ? Blocking.RowBlock : small, all.Count - top);
            call.Execute();
        }
    }
}
