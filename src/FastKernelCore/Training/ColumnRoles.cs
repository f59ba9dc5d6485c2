namespace FastKernelCore;

/// <summary>The columns that options name, as places in a compact row.</summary>
/// <param name="Time">The one that orders the rows for validation.</param>
/// <param name="Constraints">Those with which the answer may move only one way.</param>
internal sealed record ColumnRoles(int? Time, IReadOnlyDictionary<int, Monotone> Constraints)
{
    /// <exception cref="ArgumentException">
    /// A column is no feature or holds text, or there are too many classes.
    /// </exception>
    public static ColumnRoles Of(LsSvmOptions options, InputLayout layout, OutputCode? classes)
    {
        Dictionary<int, Monotone> constraints = [];
        foreach ((string name, Monotone direction) in options.Monotone ?? new Dictionary<string, Monotone>())
        {
            if (classes?.Classes > 2)
            {
                throw new ArgumentException(
                    "TableFitOptions.Monotone needs a regression or two classes, but there are "
                    + $"{classes.Value.Classes} classes.");
            }
            int input = NumberInput(name, "TableFitOptions.Monotone", layout);
            if (!Enum.IsDefined(direction) || constraints.ContainsKey(input))
                throw new ArgumentException($"TableFitOptions.Monotone needs one direction for '{name}': up or down.");
            constraints[input] = direction;
        }
        int? time = options.Time is null ? null : NumberInput(options.Time, "TableFitOptions.Time", layout);
        return new(time, constraints);
    }

    private static int NumberInput(string name, string option, InputLayout layout)
    {
        Schema schema = layout.Schema!;
        int input = schema.InputOf(name);
        if (input >= 0 && layout.Levels[input] == 0)
            return input;
        string fault = (input, schema.IndexOf(name)) switch
        {
            ( >= 0, _) => "holds text, whose levels have no order",
            (_, >= 0) => "is no feature: it is the target, or was left out",
            _ => "is no column of the table",
        };
        throw new ArgumentException($"{option} names '{name}', which {fault}.");
    }
}
