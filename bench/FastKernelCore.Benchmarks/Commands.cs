using System.CommandLine;

namespace FastKernelCore.Benchmarks;

/// <summary>The command line of <c>./build.sh bench</c>.</summary>
internal static class Commands
{
    private static readonly Option<string> DataFolder = new("--data")
    {
        Description = "A folder with magic, usps and ijcnn1 as NAME.train.csv and NAME.test.csv. "
            + "Without it, rows are generated.",
    };

    private static readonly Option<string> Markdown =
        new("--markdown") { Description = "Write the tables between this file's markers." };

    private static readonly Option<bool> OursAlone = new("--ours") { Description = "Leave out the peers." };

    /// <summary>A child process may run on an older library, which lacks the types of the other commands.</summary>
    public static RootCommand For(string command) =>
        command is "measure" or "peak" or "round" ? new() { Measure(), Peak(), Round() } : ForUsers();

    private static RootCommand ForUsers() => new(
        "Benchmarks. With no command, the arguments go to BenchmarkDotNet, as in --filter '*Shapes*'.")
    {
        Dry(), Peers(), Check(), Scale(), ArenaCommand.Create(), HostCommand.Create(),
    };

    private static Datasets DataOf(ParseResult parsed)
    {
        string? folder = parsed.GetValue(DataFolder);
        if (folder is not null && !Directory.Exists(folder))
            throw new BenchException($"There is no folder {folder}.");
        return new Datasets(folder);
    }

    private static Command Dry()
    {
        var command = new Command("dry", "Run every benchmark once at a tiny size, and check its answer.");
        command.SetAction(_ => SuiteCommand.Dry());
        return command;
    }

    private static Command Peers()
    {
        Option<string> rows =
            new("--rows") { Description = "Only these, such as 1,3-float,7; or shapes, such as row,batch-d54." };
        Option<string> chart = new("--chart") { Description = "Draw the ratios into this SVG file." };
        Option<bool> quick = new("--quick") { Description = "Leave out AVX2, and the scaling with threads and rows." };
        Option<int> threads = new("--threads")
        {
            Description = "The threads of both sides in the parallel rows.",
            DefaultValueFactory = _ => Environment.ProcessorCount,
        };
        Option<int> rounds = new("--rounds")
        {
            Description = "How often the contestants of a row take turns; each one's fastest round counts.",
            DefaultValueFactory = _ => 3,
        };
        var command = new Command("peers", "Measure each row of the table beside its peers.")
        {
            DataFolder, rows, Markdown, chart, OursAlone, quick, threads, rounds,
        };
        command.SetAction(parsed =>
        {
            int cores = parsed.GetValue(threads), maxCores = Environment.ProcessorCount;
            if (cores < 1 || cores > maxCores)
                throw new BenchException($"--threads takes 1 to {maxCores} on this machine, not {cores}.");
            int turns = parsed.GetValue(rounds);
            if (turns < 1)
                throw new BenchException($"--rounds takes at least 1, not {turns}.");
            string? ids = parsed.GetValue(rows);
            IReadOnlyList<Workload> chosen = ids is null ? Catalog.Table : Catalog.Select(ids.Split(','));
            bool withPeers = !parsed.GetValue(OursAlone);
            var peers = new PeersCommand(DataOf(parsed), cores, withPeers, parsed.GetValue(quick), turns);
            return peers.Run(chosen, parsed.GetValue(Markdown), parsed.GetValue(chart));
        });
        return command;
    }

    private static Command Check()
    {
        Option<bool> save = new("--save") { Description = "Store the baseline instead of comparing with it." };
        Option<string> baseline =
            new("--baseline") { Description = "The baseline's file; by default bench/baseline.json." };
        Option<string> against =
            new("--against") { Description = "Compare with this commit's library, measured in the same run." };
        var command = new Command("check", "The regression gate: exits with 1 on a slowdown or a new allocation.")
        {
            save, baseline, against,
        };
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(baseline) ?? Checkout.PathOf("bench/baseline.json");
            if (parsed.GetValue(against) is not { } commit)
                return parsed.GetValue(save) ? CheckCommand.Save(path) : CheckCommand.Check(path);
            if (!parsed.GetValue(save) && parsed.GetValue(baseline) is null)
                return CheckCommand.Against(commit);
            throw new BenchException("--against measures its own baseline, so it takes neither --save nor --baseline.");
        });
        return command;
    }

    private static Command Scale()
    {
        Argument<string[]> parts = new("parts") { Description = "By default all.", Arity = ArgumentArity.ZeroOrMore };
        parts.AcceptOnlyFromAmong(ScaleCommand.Parts);
        Option<bool> small =
            new("--small") { Description = "A fiftieth of the rows and a tenth of the centers, to try it out." };
        var command = new Command("scale", "Measure many rows and many centers.")
        {
            parts, DataFolder, small, Markdown, OursAlone,
        };
        command.SetAction(parsed =>
        {
            Datasets data = DataOf(parsed);
            if (parsed.GetValue(small))
                data = data with { RowScale = 0.02, CenterScale = 0.1 };
            string[] chosen = parsed.GetValue(parts) is [_, ..] named ? named : ScaleCommand.Parts;
            return new ScaleCommand(data, !parsed.GetValue(OursAlone)).Run(chosen, parsed.GetValue(Markdown));
        });
        return command;
    }

    // The next three commands are what this program asks of its own child processes.
    private static Command Measure()
    {
        Argument<string> workload = new("workload"), contestant = new("contestant"), folder = new("folder");
        Argument<int> threads = new("threads");
        Argument<bool> answer = new("answer");
        var command = new Command("measure") { workload, contestant, folder, threads, answer };
        command.SetAction(parsed =>
        {
            string id = parsed.GetRequiredValue(workload);
            Workload asked = Catalog.All.Concat(ScaleCommand.Workloads).Single(one => one.Id == id);
            string name = parsed.GetRequiredValue(contestant);
            string path = parsed.GetRequiredValue(folder);
            Contest.Serve(asked, name, path, parsed.GetValue(threads), parsed.GetValue(answer));
        });
        return command;
    }

    private static Command Round()
    {
        Argument<string[]> workloads = new("workloads");
        var command = new Command("round") { workloads };
        command.SetAction(parsed => Child.Reply(GateRound.Measure(parsed.GetRequiredValue(workloads))));
        return command;
    }

    private static Command Peak()
    {
        Argument<int> threads = new("threads");
        var command = new Command("peak") { threads };
        command.SetAction(parsed => Child.Reply(FmaLoop.Peak(parsed.GetValue(threads))));
        return command;
    }
}
