using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FastKernelCore.Data;

/// <summary>The header of a NumPy .npy file, versions 1.0 to 3.0, checked against the length of the file.</summary>
/// <param name="Type">The kind and size of an element, such as f8.</param>
/// <param name="BigEndian">Whether an element's most significant byte comes first.</param>
/// <param name="ColumnOrder">Whether the array is stored column after column.</param>
/// <param name="Rows">The first dimension.</param>
/// <param name="Columns">The second dimension, or 1.</param>
/// <param name="Start">Where the elements begin.</param>
internal sealed partial record NpyHeader(
    string Type, bool BigEndian, bool ColumnOrder, long Rows, int Columns, long Start)
{
    private const int MaxHeaderBytes = 1 << 16;

    public int Size => Type[1] - '0';

    public static NpyHeader Read(Input input)
    {
        (string text, long start) = ReadText(input);
        Match type = TypeEntry().Match(text);
        Match order = OrderEntry().Match(text);
        Match shape = ShapeEntry().Match(text);
        if (!order.Success || !shape.Success)
            throw input.Error("the .npy header is damaged: it lacks a valid 'shape' or 'fortran_order'.");
        if (!type.Success)
            throw input.Error("the array's type is not a plain float, integer or Boolean; save it with astype(float).");
        CaptureCollection written = shape.Groups["size"].Captures;
        long[] sizes = [.. written.Select(size => long.Parse(size.ValueSpan, CultureInfo.InvariantCulture))];
        if (sizes.Length is not (1 or 2))
            throw input.Error($"the array has {sizes.Length} dimensions; reshape it to rows and columns.");
        long columns = sizes.Length == 2 ? sizes[1] : 1;
        if (columns is < 1 or > Limits.Columns)
            throw input.Error($"the array has {columns} columns; the limit is 1 to {Limits.Columns}.");
        bool bigEndian = type.Groups["order"].Value == ">";
        bool columnOrder = order.Groups[1].Value == "True";
        var header = new NpyHeader(type.Groups["type"].Value, bigEndian, columnOrder, sizes[0], (int)columns, start);
        header.RequireLength(input);
        return header;
    }

    /// <summary>The header's Python dictionary, and where the elements begin.</summary>
    private static (string Text, long End) ReadText(Input input)
    {
        Span<byte> lead = stackalloc byte[12];
        if (input.ReadAt(0, lead) < lead.Length)
            throw input.Error("the .npy header is cut short.");
        if (lead[6] is < 1 or > 3 || lead[7] != 0)
            throw input.Error($"this is .npy version {lead[6]}.{lead[7]}; versions 1.0 to 3.0 can be read.");

        // Version 1 gives the dictionary's length in two bytes, and later ones in four.
        bool isVersion1 = lead[6] == 1;
        int offset = isVersion1 ? 10 : 12;
        long length = isVersion1
            ? BinaryPrimitives.ReadUInt16LittleEndian(lead[8..])
            : BinaryPrimitives.ReadUInt32LittleEndian(lead[8..]);
        if (length > MaxHeaderBytes || offset + length > input.Length)
            throw input.Error("the .npy header is damaged or cut short.");
        byte[] bytes = new byte[length];
        input.ReadAt(offset, bytes);
        return (Encoding.Latin1.GetString(bytes), offset + length);
    }

    private void RequireLength(Input input)
    {
        Int128 needed = (Int128)Rows * Columns * Size;
        long present = input.Length - Start;
        if (needed == present)
            return;
        string cause = needed > present ? "is cut short" : "is damaged, or holds more than one array";
        throw input.Error(
            $"{Rows} × {Columns} values take {needed} bytes, but {present} follow the header: the file {cause}.");
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<type>f[248]|[iu][1248]|b1)['"]""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*(?<size>[0-9]{1,18})L?\s*(,|(?=\))))*\s*\)""")]
    private static partial Regex ShapeEntry();
}
