namespace FastKernelCore.Data;

/// <summary>Sorts the cells of a column that are no plain numbers: marks for a gap, amounts by their unit, and others.</summary>
internal sealed class WordKinds : IMergeable
{
    private const int MostUnits = 6, PlainlyText = 200;

    public long Marks { get; private set; }

    public string? FirstMark { get; private set; }

    /// <summary>In the order of their first use; those past the first few count as others.</summary>
    public List<UnitUse> Units { get; } = [];

    public long Amounts => Units.Sum(unit => unit.Count);

    public long Others { get; private set; }

    public (long Line, string Text) FirstOther { get; private set; }

    public void Add(long line, ReadOnlySpan<char> text, Notation notation)
    {
        // Looking costs time, and this many words settle that the column is no numbers.
        if (Others < PlainlyText && notation.IsGapAmongNumbers(text))
        {
            Marks++;
            FirstMark ??= text.ToString();
        }
        else if ((Others >= PlainlyText || !AddAmount(line, text)) && Others++ == 0)
        {
            FirstOther = (line, text.ToString());
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Marks);
        writer.WriteOptional(FirstMark);
        writer.WriteArray([Others, FirstOther.Line]);
        writer.Write(FirstOther.Text ?? "");
        writer.Write(Units.Count);
        foreach (UnitUse use in Units)
        {
            writer.Write(use.Unit);
            writer.Write(use.Line);
            writer.Write(use.Text);
            writer.Write(use.Count);
            writer.Write(use.LooksMeasured);
        }
    }

    public void Absorb(BinaryReader reader)
    {
        // As in one pass, everything after enough plain text counts as such.
        bool looks = Others < PlainlyText;
        (long marks, string? mark, long[] others) = (reader.ReadInt64(), reader.ReadOptional(), reader.ReadArray<long>());
        AddOthers(others[0], others[1], reader.ReadString());
        (Marks, FirstMark, Others) = looks ? (Marks + marks, FirstMark ?? mark, Others) : (Marks, FirstMark, Others + marks);
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            var use = new UnitUse(reader.ReadString(), reader.ReadInt64(), reader.ReadString())
            {
                Count = reader.ReadInt64(),
                LooksMeasured = reader.ReadBoolean(),
            };
            if (looks && Units.Find(known => Amount.AreOneUnit(known.Unit, use.Unit)) is UnitUse same)
                (same.Count, same.LooksMeasured) = (same.Count + use.Count, same.LooksMeasured || use.LooksMeasured);
            else if (looks && Units.Count < MostUnits)
                Units.Add(use);
            else
                AddOthers(use.Count, use.Line, use.Text);
        }
    }

    private void AddOthers(long count, long line, string first)
    {
        FirstOther = Others == 0 && count > 0 ? (line, first) : FirstOther;
        Others += count;
    }

    private bool AddAmount(long line, ReadOnlySpan<char> text)
    {
        if (Amount.Split(text) is not Amount amount || !double.IsFinite(WrittenNumber.Parse(amount.Digits)))
            return false;
        int place = Units.FindIndex(use => Amount.AreOneUnit(use.Unit, amount.Unit));
        if (place < 0 && Units.Count == MostUnits)
            return false;
        if (place < 0)
            Units.Add(new UnitUse(amount.Unit, line, text.ToString()));
        UnitUse unit = Units[place < 0 ? Units.Count - 1 : place];
        unit.Count++;
        unit.LooksMeasured |= amount.Spaced || amount.Digits.AsSpan().ContainsAny('.', ',');
        return true;
    }

    /// <summary>A unit, with the place and text of its first use. It is empty for a sign alone.</summary>
    public sealed record UnitUse(string Unit, long Line, string Text)
    {
        public long Count { get; set; }

        /// <summary>Whether a number had a fraction or stood apart from the unit, as in 1st and 4wd it does not.</summary>
        public bool LooksMeasured { get; set; }

        public bool IsSure => Unit is "" || Amount.IsKnown(Unit);
    }
}
