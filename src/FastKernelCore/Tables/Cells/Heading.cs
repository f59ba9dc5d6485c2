using System.Globalization;

namespace FastKernelCore;

/// <summary>
/// The columns of a file or a table: their names, what is declared of them, and how messages name them.
/// </summary>
internal abstract class Heading
{
    /// <summary>The header's names, made distinct; or x1, x2, … without one. A LIBSVM label comes last.</summary>
    public string[] Names { get; protected set; } = [];

    public int Width => Names.Length;

    /// <summary>The names as the file has them.</summary>
    public string[]? Header { get; protected init; }

    public bool HasHeader => Header is not null;

    /// <summary>The first index of LIBSVM data; null for any other.</summary>
    public int? IndexBase { get; init; }

    /// <summary>Whether a cell can hold anything but a number.</summary>
    public bool HoldsText { get; protected init; } = true;

    /// <summary>For each column, what the file says of it, if anything.</summary>
    public Declaration?[]? Declarations { get; init; }

    /// <summary>What a line is called in messages.</summary>
    public abstract string LineName { get; }

    /// <summary>Why a pass gave no row.</summary>
    public virtual string NoRows => "there are no rows.";

    /// <summary>A line as a warning names it.</summary>
    public virtual string Mention(long line) => $"{LineName} {line}";

    public abstract Exception Error(string cause);

    public abstract Exception Error(long line, int column, string cause);

    /// <summary>Whether a column is the row index that pandas and R write first, without a name.</summary>
    public bool IsRowIndex(int column) => column == 0 && Width > 1 && Header?[0] is "" or "Unnamed: 0";

    /// <summary>The column that an option names: as written, in another letter case, or by its number from 1.</summary>
    public int Find(string name, string option)
    {
        name = name.Trim();
        int place = Array.IndexOf(Names, name);
        if (place >= 0)
            return place;
        bool IsAlike(int column) => Names[column].Equals(name, StringComparison.OrdinalIgnoreCase);
        int[] alike = [.. Enumerable.Range(0, Width).Where(IsAlike)];
        if (alike.Length == 1)
            return alike[0];
        if (int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= Width)
            return number - 1;
        string names = HasHeader ? $", or one of {Wording.List(Names)}." : "; the file has no header.";
        throw Error($"{option} {Wording.Quote(name)} names no single column. Give a number from 1 to {Width}{names}");
    }

    /// <summary>
    /// The columns that an option lists, ascending. Commas separate names, unless the whole is a column's name.
    /// </summary>
    public int[] FindAll(IEnumerable<string> names, string option)
    {
        string[] Split(string list) =>
            Names.Contains(list.Trim(), StringComparer.OrdinalIgnoreCase) ? [list] : list.Split(',');
        return [.. names.SelectMany(Split).Select(name => Find(name, option)).Distinct().Order()];
    }

    public string Describe(int column)
    {
        if (IndexBase is int first)
            return column == Width - 1 ? "the label" : $"index {column + first}";
        return HasHeader ? $"column {column + 1} ({Wording.Quote(Names[column])})" : $"column {column + 1}";
    }

    /// <summary>
    /// Says why <paramref name="text"/> is no number for a column in <paramref name="unit"/>, if known.
    /// </summary>
    public Exception NotANumber(long line, int column, string text, string advice, string? unit = null)
    {
        double value = WrittenNumber.Parse(text);
        if (double.IsNaN(value) && unit is not null && WrittenCell.AmountIn(text) is Amount amount)
        {
            if (amount.Unit is "" || Amount.AreOneUnit(amount.Unit, unit))
            {
                value = WrittenNumber.Parse(amount.Digits);
            }
            else if (Amount.IsKnown(amount.Unit) || unit != "")
            {
                string trained = unit is "" ? "without a unit" : $"in {Wording.Quote(unit)}";
                return Error(line, column,
                    $"{Wording.Quote(text)} is in {Wording.Quote(amount.Unit)}, but the column was trained {trained}.");
            }
        }
        string gap = HoldsText ? " If it marks a gap, name it in DataOptions.MissingMarks." : "";
        string cause = value switch
        {
            double.PositiveInfinity or double.NegativeInfinity => $" is not finite.{gap}",
            double.NaN => $" is not a number.{advice}{gap}",
            _ => " has a mark that may group thousands, or is not the other numbers' decimal mark; "
                + "give DataOptions.DecimalComma = false|true.",
        };
        return Error(line, column, Wording.Quote(text) + cause);
    }
}
