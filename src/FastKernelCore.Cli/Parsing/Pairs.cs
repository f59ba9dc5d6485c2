using System.Text.RegularExpressions;

namespace FastKernelCore.Cli;

/// <summary>Reads the options whose values are lists of NAME=VALUE.</summary>
internal static class Pairs
{
    public static Dictionary<string, Monotone> Directions(string[] lists)
    {
        Dictionary<string, Monotone> directions = [];
        foreach (string pair in In(lists))
        {
            int sign = pair.LastIndexOf('=');
            string word = pair[(sign + 1)..].Trim().ToLowerInvariant();
            if (sign < 1 || word is not ("up" or "down"))
                throw new UsageException($"--monotone takes directions as in age=up,debt=down; not '{pair}'.");
            string column = pair[..sign].Trim();
            if (!directions.TryAdd(column, word == "up" ? Monotone.Up : Monotone.Down))
                throw new UsageException($"--monotone names '{column}' twice.");
        }
        return directions;
    }

    /// <summary>By label, which is a class's place in <paramref name="classes"/>.</summary>
    public static Dictionary<int, double> ClassWeights(string[] lists, IReadOnlyList<string> classes)
    {
        Dictionary<int, double> weights = [];
        foreach (string pair in In(lists))
        {
            int sign = pair.LastIndexOf('=');
            if (sign < 1 || Verb.ParseNumber(pair[(sign + 1)..]) is not (> 0 and double weight))
            {
                throw new UsageException(
                    $"--class-weights takes balanced, or weights above 0 as in a=5,b=1; not '{pair}'.");
            }
            string name = pair[..sign].Trim();
            int label = ClassName.Find(name, classes);
            if (label < 0)
            {
                string known = string.Join(", ", classes.Take(30));
                throw new UsageException($"--class-weights names '{name}', but there are {known}.");
            }
            if (!weights.TryAdd(label, weight))
                throw new UsageException($"--class-weights names '{name}' twice.");
        }
        return weights;
    }

    /// <summary>A name may hold a comma, so only one that follows a value ends a pair.</summary>
    private static IEnumerable<string> In(string[] lists) =>
        lists.SelectMany(list => Regex.Split(list, "(?<==[^=,]*),"));
}
