using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// Lays a right operand out in panels: for each panel, for each k, <see cref="Blocking.PanelWidth"/> columns.
/// </summary>
internal static unsafe class Packing
{
    /// <summary>Packs source[k × depthStride + column × columnStride], and fills the last panel with zeros.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Pack<T>(T* source, nint depthStride, nint columnStride, int depth, int columns, T* panels)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int width = Blocking.PanelWidth<T>();
        nint panelLength = (nint)depth * width;
        int whole = columnStride == 1 ? columns & -width : 0;
        if (whole > 0)
        {
            for (nint k = 0; k < depth; k++)
            {
                T* from = source + k * depthStride, to = panels + k * width;
                for (int column = 0; column < whole; column += width, to += panelLength)
                    Unsafe.CopyBlockUnaligned(to, from + column, (uint)(Blocking.PanelWidth<T>() * sizeof(T)));
            }
        }
        for (int first = whole; first < columns; first += width)
        {
            T* panel = panels + (nint)first * depth, from = source + first * columnStride;
            int used = Math.Min(width, columns - first), column = 0;
            if (used < width)
                new Span<T>(panel, (int)panelLength).Clear();
            for (; column + 4 <= used; column += 4)
            {
                T* c0 = from + column * columnStride;
                T* c1 = c0 + columnStride, c2 = c1 + columnStride, c3 = c2 + columnStride;
                T* to = panel + column;
                for (nint at = 0, k = 0; k < depth; k++, at += depthStride, to += width)
                    (to[0], to[1], to[2], to[3]) = (c0[at], c1[at], c2[at], c3[at]);
            }
            for (; column < used; column++)
            {
                for (nint k = 0; k < depth; k++)
                    panel[k * width + column] = from[k * depthStride + column * columnStride];
            }
        }
    }
}
