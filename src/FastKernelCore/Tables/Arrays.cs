namespace FastKernelCore;

/// <summary>Copies of the arrays that columns are made of.</summary>
internal static class Arrays
{
    public static T[] Gather<T>(T[] values, int[] places)
    {
        var gathered = new T[places.Length];
        for (int i = 0; i < places.Length; i++)
            gathered[i] = values[places[i]];
        return gathered;
    }

    public static T[] Join<T>(T[][] parts) => Join(Array.ConvertAll(parts, part => (ReadOnlyMemory<T>)part));

    public static T[] Join<T>(ReadOnlyMemory<T>[] parts)
    {
        T[] joined = GC.AllocateUninitializedArray<T>(parts.Sum(part => part.Length));
        int start = 0;
        foreach (ReadOnlyMemory<T> part in parts)
        {
            part.Span.CopyTo(joined.AsSpan(start));
            start += part.Length;
        }
        return joined;
    }
}
