namespace Examples;

/// <summary>Runs the named examples, or all. They write to the current folder, and throw on a wrong result.</summary>
internal static class Program
{
    private static readonly Dictionary<string, Action> All = new()
    {
        ["classify"] = Classify.Run,
        ["preprocess"] = Preprocess.Run,
        ["novelty"] = Novelty.Run,
        ["own-method"] = OwnMethod.Run,
        ["hosted"] = () => Hosted.RunAsync().GetAwaiter().GetResult(),
        ["records"] = Records.Run,
        ["readme"] = Readme.Run,
        ["files"] = Files.Run,
        ["projections"] = Projections.Run,
        ["shards"] = Shards.Run,
    };

    private static int Main(string[] names)
    {
        if (!names.All(All.ContainsKey))
        {
            Console.Error.WriteLine($"The examples are: {string.Join(", ", All.Keys)}.");
            return 2;
        }
        foreach (string name in names.Length > 0 ? names : [.. All.Keys])
        {
            Console.WriteLine($"{name}:");
            All[name]();
        }
        return 0;
    }
}
