namespace FastKernelCore.MLNet;

/// <summary>
/// Later steps need vectors of a known size, but a loaded mapping knows only the sizes in its attributes. So it writes
/// one block for each bit of the length, and Concatenate joins them.
/// </summary>
internal static class Blocks
{
    public const int Count = 13;

    public static int CheckedLength(ulong length) => length < 1 << Count
        ? (int)length
        : throw new NotSupportedException($"A step takes up to {(1 << Count) - 1} keys or components, not {length}.");

    public static string[] Names(int length) =>
        [.. Enumerable.Range(0, Count).Where(bit => (length >> bit & 1) == 1).Select(bit => $"FkcBlock{bit}")];

    public static void Fill(ReadOnlySpan<double> vector, float[]?[] blocks)
    {
        int next = 0;
        for (int bit = 0; next < vector.Length; bit++)
        {
            if ((vector.Length >> bit & 1) == 0)
                continue;
            blocks[bit] ??= new float[1 << bit];
            foreach (ref float value in blocks[bit].AsSpan())
                value = (float)vector[next++];
        }
    }
}
