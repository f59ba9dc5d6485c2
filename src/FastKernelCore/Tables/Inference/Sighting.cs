namespace FastKernelCore;

/// <summary>How often a kind of cell was met, and where first. The default is never.</summary>
internal readonly record struct Sighting(long Count, long Line, string Text)
{
    public static Sighting Read(BinaryReader reader) =>
        new(reader.ReadInt64(), reader.ReadInt64(), reader.ReadString());

    public static Sighting Sum(IEnumerable<Sighting> parts) =>
        parts.Aggregate(default(Sighting), (sum, part) => sum.Plus(part));

    /// <summary>Both together, with the earlier as the first.</summary>
    public Sighting Plus(Sighting other)
    {
        Sighting first = Count == 0 || (other.Count > 0 && other.Line < Line) ? other : this;
        return first with { Count = Count + other.Count };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Count);
        writer.Write(Line);
        writer.Write(Text ?? "");
    }
}
