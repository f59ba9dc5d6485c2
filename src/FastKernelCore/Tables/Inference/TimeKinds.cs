namespace FastKernelCore;

/// <summary>
/// Counts and sums the dates and durations of a column, both ways where day and month could be swapped.
/// </summary>
internal sealed class TimeKinds : IMergeable
{
    // Whole ticks add up to the same sum in any order.
    private Int128 _dayFirstSum, _monthFirstSum;

    // The dates that can only have their day, or only their month, first; and those that could have either.
    private Sighting _dayFirst, _monthFirst, _slashed, _dotted;

    public Sighting Dates { get; private set; }

    public Sighting Durations { get; private set; }

    public Sighting All => Dates.Plus(Durations);

    /// <summary>The dates whose year has two digits, and so could as well come first.</summary>
    public Sighting ShortYears { get; private set; }

    /// <summary>The order that the first telling date, such as 31/12/2024, shows; null if there is none.</summary>
    public static TimeNotation? OrderShownBy(IEnumerable<WrittenCell> cells)
    {
        foreach (WrittenCell cell in cells)
        {
            WrittenTime time = TimeText.Read(cell.Text);
            if (time.DayFirst.HasValue != time.MonthFirst.HasValue)
                return time.DayFirst.HasValue ? TimeNotation.DayFirst : TimeNotation.MonthFirst;
        }
        return null;
    }

    /// <summary>Returns whether the text is a time.</summary>
    public bool TryAdd(Sighting seen)
    {
        WrittenTime time = TimeText.Read(seen.Text);
        if (time is { IsDate: false, Duration: null })
            return false;
        _dayFirstSum += (Int128)(time.Duration ?? time.DayFirst ?? 0) * seen.Count;
        _monthFirstSum += (Int128)(time.MonthFirst ?? 0) * seen.Count;
        if (time.Duration is not null)
        {
            Durations = Durations.Plus(seen);
            return true;
        }
        Dates = Dates.Plus(seen);
        if (time.HasShortYear)
            ShortYears = ShortYears.Plus(seen);
        if (time.MonthFirst is null)
            _dayFirst = _dayFirst.Plus(seen);
        else if (time.DayFirst is null)
            _monthFirst = _monthFirst.Plus(seen);
        else if (time is { IsAmbiguous: true, IsDotted: true })
            _dotted = _dotted.Plus(seen);
        else if (time.IsAmbiguous)
            _slashed = _slashed.Plus(seen);
        return true;
    }

    /// <summary>The notation that reads every one of them; none if there is no such, with the reason.</summary>
    public (TimeNotation Notation, string? Obstacle) Decide(TimeNotation? givenOrder)
    {
        if (Durations.Count > 0)
            return Dates.Count == 0 ? (TimeNotation.Duration, null) : Undecided(Durations, "is a time without a date");
        bool dayFirst = givenOrder is null ? _dayFirst.Count > _monthFirst.Count : givenOrder == TimeNotation.DayFirst;
        if (dayFirst && _monthFirst.Count > 0)
            return Undecided(_monthFirst, "has its month first, unlike the others");
        if (!dayFirst && _dayFirst.Count > 0)
            return Undecided(_dayFirst, "has its day first, unlike the others");
        if (givenOrder is not null || _dayFirst.Count + _monthFirst.Count > 0)
            return (dayFirst ? TimeNotation.DayFirst : TimeNotation.MonthFirst, null);
        if (_slashed.Count > 0)
            return Undecided(_slashed, "may have its day or its month first; give DataOptions.DayFirst = true|false");

        // No country puts the month first between dots.
        return (_dotted.Count > 0 ? TimeNotation.DayFirst : TimeNotation.Date, null);
    }

    public double Mean(TimeNotation notation)
    {
        Int128 sum = notation == TimeNotation.MonthFirst ? _monthFirstSum : _dayFirstSum;
        return (double)(sum / All.Count) / TimeSpan.TicksPerSecond;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteArray([_dayFirstSum, _monthFirstSum]);
        foreach (Sighting kind in (Sighting[])[Dates, Durations, ShortYears, _dayFirst, _monthFirst, _slashed, _dotted])
            kind.Write(writer);
    }

    public void Absorb(BinaryReader reader)
    {
        Int128[] sums = reader.ReadArray<Int128>();
        _dayFirstSum += sums[0];
        _monthFirstSum += sums[1];
        Dates = Dates.Plus(Sighting.Read(reader));
        Durations = Durations.Plus(Sighting.Read(reader));
        ShortYears = ShortYears.Plus(Sighting.Read(reader));
        _dayFirst = _dayFirst.Plus(Sighting.Read(reader));
        _monthFirst = _monthFirst.Plus(Sighting.Read(reader));
        _slashed = _slashed.Plus(Sighting.Read(reader));
        _dotted = _dotted.Plus(Sighting.Read(reader));
    }

    private static (TimeNotation, string) Undecided(Sighting cell, string cause) =>
        (TimeNotation.None, $"{Wording.Quote(cell.Text)} {cause}");
}
