namespace FastKernelCore;

/// <summary>Sorts the cells of a column that are no plain numbers.</summary>
internal sealed class WordKinds : IMergeable
{
    private const int MaxUnits = 6, MaxRemarks = 3, MaxRemarkLength = 24;

    /// <summary>After this many other words a column is plainly text, and its cells are no longer parsed.</summary>
    public const int MaxOthers = 200;

    /// <summary>Marks such as - and none, which are gaps if the rest is numbers.</summary>
    public Sighting Marks { get; private set; }

    /// <summary>In the order of their first use; those past the first few count as others.</summary>
    public List<UnitUse> Units { get; } = [];

    public long Amounts => Units.Sum(unit => unit.Seen.Count);

    public bool AllUnitsAreKnown => Units.TrueForAll(use => use.IsKnown);

    public TimeKinds Times { get; } = new();

    /// <summary>Open-ended values, such as &gt;20.</summary>
    public Sighting OpenEndedValues { get; private set; }

    /// <summary>The first few words without a figure, such as ** or Unknown; any more count as others.</summary>
    public List<Sighting> Remarks { get; } = [];

    public Sighting AllRemarks => Sighting.Sum(Remarks);

    public Sighting Others { get; private set; }

    /// <summary>Everything but marks and amounts.</summary>
    public Sighting Strays => Others.Plus(AllRemarks).Plus(OpenEndedValues).Plus(Times.All);

    public void Add(Sighting seen, Notation notation)
    {
        if (Others.Count >= MaxOthers)
            Others = Others.Plus(seen);
        else if (notation.IsGapAmongNumbers(seen.Text))
            Marks = Marks.Plus(seen);
        else if (!Times.TryAdd(seen) && !TryAddAmount(seen) && !TryAddRemark(seen))
            Others = Others.Plus(seen);
    }

    public void Write(BinaryWriter writer)
    {
        Marks.Write(writer);
        OpenEndedValues.Write(writer);
        Others.Write(writer);
        Times.Write(writer);
        writer.Write(Remarks.Count);
        Remarks.ForEach(remark => remark.Write(writer));
        writer.Write(Units.Count);
        foreach (UnitUse use in Units)
        {
            writer.Write(use.Unit);
            use.Seen.Write(writer);
            writer.Write(use.LooksMeasured);
        }
    }

    public void Absorb(BinaryReader reader)
    {
        Marks = Marks.Plus(Sighting.Read(reader));
        OpenEndedValues = OpenEndedValues.Plus(Sighting.Read(reader));
        Others = Others.Plus(Sighting.Read(reader));
        Times.Absorb(reader);
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            var remark = Sighting.Read(reader);
            if (!TryAddRemark(remark))
                Others = Others.Plus(remark);
        }
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            var use = new UnitUse(reader.ReadString(), Sighting.Read(reader), reader.ReadBoolean());
            if (!TryAddUnit(use))
                Others = Others.Plus(use.Seen);
        }
    }

    private bool TryAddAmount(Sighting seen)
    {
        if (WrittenCell.AmountIn(seen.Text) is not Amount amount)
            return false;
        if (!double.IsFinite(WrittenNumber.Parse(amount.Digits)))
            return false;
        if (OpenEnded.HasSign(seen.Text))
        {
            OpenEndedValues = OpenEndedValues.Plus(seen);
            return true;
        }
        bool looksMeasured = amount.Spaced || amount.Digits.AsSpan().ContainsAny('.', ',');
        return TryAddUnit(new UnitUse(amount.Unit, seen, looksMeasured));
    }

    private bool TryAddUnit(UnitUse use)
    {
        int place = Units.FindIndex(known => Amount.AreOneUnit(known.Unit, use.Unit));
        if (place < 0 && Units.Count == MaxUnits)
            return false;
        if (place < 0)
            Units.Add(use);
        else
            Units[place] = Units[place].Plus(use);
        return true;
    }

    private bool TryAddRemark(Sighting seen)
    {
        string text = seen.Text;
        if (text.Length > MaxRemarkLength || text.AsSpan().ContainsAnyInRange('1', '9') || bool.TryParse(text, out _))
            return false;
        int place = Remarks.FindIndex(known => known.Text.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (place < 0 && Remarks.Count == MaxRemarks)
            return false;
        if (place < 0)
            Remarks.Add(seen);
        else
            Remarks[place] = Remarks[place].Plus(seen);
        return true;
    }

    /// <summary>A unit, and its uses.</summary>
    /// <param name="Unit">Empty for a sign alone.</param>
    /// <param name="Seen">The cells that have it.</param>
    /// <param name="LooksMeasured">
    /// Whether a number had a fraction or stood apart, as in 1st and 4wd it does not.
    /// </param>
    public sealed record UnitUse(string Unit, Sighting Seen, bool LooksMeasured)
    {
        public bool IsKnown => Unit is "" || Amount.IsKnown(Unit);

        public UnitUse Plus(UnitUse other) => new(Unit, Seen.Plus(other.Seen), LooksMeasured || other.LooksMeasured);
    }
}
