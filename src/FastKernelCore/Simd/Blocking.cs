using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Every block size of the core, with its reason.</summary>
internal static class Blocking
{
    /// <summary>
    /// 6 rows × 4 vectors fill 24 of 32 registers; with 16 registers the tile runs as two halves of 12.
    /// </summary>
    public const int TileRows = 6;

    /// <inheritdoc cref="TileRows"/>
    public const int PanelVectors = 4;

    /// <summary>Rows that pass over one block of centers while it is in the L2 cache.</summary>
    public const int RowBlock = 32 * TileRows;

    /// <summary>The packed data that is swept again and again: half of a 1 MB L2 cache.</summary>
    public const int CachedBytes = 512 * 1024;

    /// <summary>
    /// Six kernel rows this long stay in the L1 cache until they have met the coefficients of every output.
    /// </summary>
    public const int KernelRowBytes = 4096;

    /// <summary>
    /// A packed block of a product, of <see cref="CachedBytes"/>: deep, so that the result is updated seldom.
    /// </summary>
    public const int ProductDepth = 512, ProductColumns = 128;

    /// <summary>
    /// The same beside a transposed left operand: wide, because its strips are gathered again for each block.
    /// </summary>
    public const int TransposedDepth = 384, TransposedColumns = 256;

    /// <summary>Rows that share one packed block, which makes packing about 1% of the work.</summary>
    public const int ProductRows = 128 * TileRows;

    /// <summary>
    /// A block of a symmetric matrix: long rows stream from memory, and it stays cached for its transpose.
    /// </summary>
    public const int SymmetricRows = 16 * TileRows, SymmetricColumns = 64 * TileRows;

    /// <summary>A piece of XᵀX. Its columns are whole panels and whole strips, and packed they take 384 KB.</summary>
    public const int GramDepth = 512, GramColumns = 96, GramRows = 64 * TileRows;

    /// <summary>Rows among which Cholesky pivots are sought before all rows are brought up to date.</summary>
    public const int PivotCandidates = 128;

    /// <summary>The most that one routine takes from the stack; scoring nests two.</summary>
    public const int StackBytes = 40 * 1024;

    /// <summary>A cache line, and the widest vector.</summary>
    public const int Alignment = 64;

    /// <summary>The columns, or centers, in one packed panel.</summary>
    [MethodImpl(Jit.Inline)]
    public static int PanelWidth<T>()
        where T : unmanaged => PanelVectors * Lanes.Count<T>();

    [MethodImpl(Jit.Inline)]
    public static int Padded<T>(int columns)
        where T : unmanaged => (columns + PanelWidth<T>() - 1) & -PanelWidth<T>();

    [MethodImpl(Jit.Inline)]
    public static int Blocks(int length, int block) => (int)(((long)length + block - 1) / block);
}
