using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace FastKernelCore;

/// <summary>One block of a matrix product: any left operand times a packed right one.</summary>
internal unsafe struct ProductCall<T>() : IVectorWork<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A diagonal offset past every block.</summary>
    private const int Full = int.MaxValue / 2;

    public T* Left;
    public nint LeftRowStride;
    public nint LeftStep;

    /// <summary>How far past a strip the next one starts, where it should be prefetched.</summary>
    public nint Ahead;

    public T* Panels;

    /// <summary>The depth that the panels have room for, if that is more than <see cref="Depth"/>.</summary>
    public int PanelDepth;

    public T* Result;
    public nint ResultStride;
    public int Rows;
    public int Depth;
    public int Columns;
    public Update Update;

    /// <summary>Only the results with column ≤ row + this are needed.</summary>
    public int ResultDiagonal = Full;

    /// <summary>The right operand is zero where k &gt; column + this.</summary>
    public int RightDiagonal = Full;

    /// <summary>Prefetches a row-major left operand of so many values, unless the cache holds it anyway.</summary>
    [MethodImpl(Jit.Inline)]
    public void StreamIfLarge(long values) =>
        Ahead = LeftStep == 1 && values * sizeof(T) > 2 * Blocking.CachedBytes ? Blocking.TileRows * LeftRowStride : 0;

    [MethodImpl(Jit.Inline)]
    public void Execute() => Lanes.Run<T, ProductCall<T>>(ref this);

    [MethodImpl(Jit.Loop)]
    public readonly void Run<TVector, TLanes>()
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        int width = Blocking.PanelWidth<T>();
        bool gathers = LeftStep > Blocking.TileRows && Columns > width;
        int copyBytes = gathers ? Blocking.TileRows * Depth * sizeof(T) : 0;
        byte* stack = stackalloc byte[Tile<T, TVector, TLanes>.Sums * sizeof(TVector) + Blocking.Alignment + copyBytes];
        TVector* sums = (TVector*)Aligned.Up(stack);
        for (int row = 0; row < Rows; row += Blocking.TileRows)
        {
            var strip = new Strip<T>(
                Left + row * LeftRowStride, Math.Min(Blocking.TileRows, Rows - row), LeftRowStride, LeftStep);
            int columns = Math.Min(Columns, row + strip.Rows + ResultDiagonal);
            strip.Ahead += Ahead;
            if (gathers && columns > 0)
                Gather(ref strip, Depth, (T*)(sums + Tile<T, TVector, TLanes>.Sums));
            for (int column = 0; column < columns; column += width)
            {
                int used = Math.Min(width, columns - column);
                int depth = Math.Clamp(column + used + RightDiagonal, 0, Depth);
                T* result = Result + row * ResultStride + column;
                Prefetch(result, ResultStride, strip.Rows);
                int vectors = (used + TLanes.Count - 1) / TLanes.Count;
                T* panel = Panels + (nint)column * Math.Max(PanelDepth, Depth);
                if (column == 0 && Ahead > 0 && LeftStep == 1)
                    Tile<T, TVector, TLanes>.Compute<StreamingStep>(strip, panel, vectors, depth, sums);
                else
                    Tile<T, TVector, TLanes>.Compute<ProductStep>(strip, panel, vectors, depth, sums);
                Deliver<TVector, TLanes>((T*)sums, result, strip.Rows, used);
            }
        }
    }

    // A transposed strip has one cache line per step; copied once, it is dense for every panel.
    [MethodImpl(Jit.Loop)]
    private static void Gather(ref Strip<T> strip, int depth, T* copy)
    {
        T* from = strip.Start, to = copy;
        nint step = strip.Step;
        bool dense = strip.Rows == Blocking.TileRows && strip.RowStride == 1;
        for (int k = 0; k < depth; k++, from += step, to += Blocking.TileRows)
        {
            if (dense)
            {
                Unsafe.CopyBlockUnaligned(to, from, (uint)(Blocking.TileRows * sizeof(T)));
                continue;
            }
            for (int row = 0; row < strip.Rows; row++)
                to[row] = from[row * strip.RowStride];
        }
        strip = new Strip<T>(copy, strip.Rows, 1, Blocking.TileRows);
    }

    [MethodImpl(Jit.Inline)]
    private static void Prefetch(T* result, nint stride, int rows)
    {
        for (; Sse.IsSupported && rows > 0; rows--, result += stride)
        {
            for (int offset = 0; offset <= Blocking.PanelWidth<T>() * sizeof(T); offset += Blocking.Alignment)
                Sse.Prefetch0((byte*)result + offset);
        }
    }

    [MethodImpl(Jit.Inline)]
    private readonly void Deliver<TVector, TLanes>(T* sums, T* result, int rows, int columns)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, T>
    {
        T sign = Update == Update.Subtract ? T.NegativeOne : T.One;
        bool assigns = Update == Update.Assign;
        for (nint stride = ResultStride; rows > 0; rows--, sums += Blocking.PanelWidth<T>(), result += stride)
        {
            nint j = 0;
            for (; j + TLanes.Count <= columns; j += TLanes.Count)
            {
                TVector sum = TLanes.Load(sums + j);
                TLanes.Store(
                    assigns ? sum : TLanes.MultiplyAdd(sum, TLanes.Broadcast(sign), TLanes.Load(result + j)),
                    result + j);
            }
            for (; j < columns; j++)
                result[j] = assigns ? sums[j] : result[j] + sign * sums[j];
        }
    }
}
