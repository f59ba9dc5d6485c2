namespace FastKernelCore.Data;

/// <summary>A cell of a sheet.</summary>
/// <param name="Column">From 0.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Number">Its value. For a time, the count of days if release 1.1.0 read that as a number.</param>
/// <param name="Text">For text and times.</param>
internal readonly record struct Cell(int Column, CellKind Kind, double Number = double.NaN, string Text = "")
{
    private static readonly char[] Invisible = ['\uFEFF', '\u200B'];

    public bool HasValue => Kind >= CellKind.Number;

    /// <summary>A line break within a cell only wraps it.</summary>
    public static Cell OfText(int column, string text)
    {
        text = text.ReplaceLineEndings(" ").Replace('\t', ' ').Trim(Invisible).Trim();
        return text == "" ? new(column, CellKind.Blank) : new(column, CellKind.Text, Text: text);
    }

    public static Cell Read(BinaryReader reader)
    {
        int column = reader.Read7BitEncodedInt();
        var kind = (CellKind)reader.ReadByte();
        double number = reader.ReadDouble();
        return new Cell(column, kind, number, kind >= CellKind.Text ? reader.ReadString() : "");
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Column);
        writer.Write((byte)Kind);
        writer.Write(Number);
        if (Kind >= CellKind.Text)
            writer.Write(Text);
    }
}
