using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace FastKernelCore.Cli.Tests;

/// <summary>Real processes, which talk over loopback and shared memory alone.</summary>
public class MpiTests : ShardTest
{
    private static readonly string[] Fkc =
    [
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        Path.Combine(AppContext.BaseDirectory, "fkc.dll"),
    ];

    [MpichFact]
    public async Task Two_ranks_give_the_streamed_model_of_one_file_and_send_no_more_for_more_rows()
    {
        const string Options = Fixed + " --class-weights balanced";
        WriteShards(150_000);
        string[] warnings = WarningsOf(Json($"train ~/whole.csv {Options} --stream -o ~/one.fkc"));
        JsonNode facts = await Facts(2, $"train {Three} {Options} -o ~/two.fkc");
        AssertSameModel("one.fkc", "two.fkc");
        Assert.Equal(warnings, WarningsOf(facts));
        Assert.Contains(warnings, warning => warning.StartsWith("Row 75001 has 300", StringComparison.Ordinal));

        WriteShards(300_000);
        JsonNode twice = await Facts(2, $"train {Three} {Options} -o ~/two.fkc");
        Assert.InRange((double)twice["bytesSent"]! / (double)facts["bytesSent"]!, 0.97, 1.03);
    }

    [MpichFact]
    public async Task More_ranks_than_files_learn_the_model_of_one_file_and_write_its_page()
    {
        WriteShards(300);
        string[] warnings = WarningsOf(Json($"train ~/whole.csv {Quick} --stream -o ~/one.fkc"));
        JsonNode facts = await Facts(4, $"train {Three} {Quick} --report ~/page.html -o ~/four.fkc");
        AssertSameModel("one.fkc", "four.fkc");
        Assert.Equal(warnings, WarningsOf(facts));
        Assert.Contains("On 300 training rows", Read("page.html"));
    }

    [MpichFact]
    public async Task A_fault_in_another_ranks_shard_ends_the_job_with_its_cause()
    {
        Write("m.fkc", "the old model");
        (string, string)[] faults =
        [
            ("a,c,kind\n1,2,blob\n", "odd.csv: its columns differ"),
            ("a,b,kind\n1,2,blob\n3,oops,ring\n", "odd.csv, line 3"),
        ];
        foreach ((string text, string cause) in faults)
        {
            Write("odd.csv", text);
            Outcome outcome = await Ended(OnRanks(2, Fkc, $"train ~/classes.csv ~/odd.csv --mpi {Fixed} -o ~/m.fkc"));
            Assert.NotEqual(0, outcome.Code);
            Assert.Contains(cause, outcome.Error);
            Assert.Equal("the old model", Read("m.fkc"));
        }
    }

    [MpichFact]
    public async Task A_killed_rank_ends_the_job_and_leaves_the_old_model()
    {
        Write("m.fkc", "the old model");
        await Ended(Start(["mkfifo", PathOf("pipe")]));
        string[] noted = ["sh", "-c", "echo $$ > \"$0$PMI_RANK\"; exec \"$@\"", PathOf("pid"), .. Fkc];
        Task<Outcome> job = Ended(OnRanks(2, noted, $"train ~/classes.csv ~/pipe --mpi {Fixed} -o ~/m.fkc"));

        // The pipe opens once rank 1 has joined the job and begun to read its shard.
        Task<FileStream> opening =
            Task.Run(() => new FileStream(PathOf("pipe"), FileMode.Open, FileAccess.Write, FileShare.ReadWrite));
        Assert.Same(opening, await Task.WhenAny(opening, job));
        await using FileStream pipe = await opening;
        using (var rank = Process.GetProcessById(int.Parse(Read("pid1"), CultureInfo.InvariantCulture)))
            rank.Kill();
        Outcome outcome = await job;
        Assert.NotEqual(0, outcome.Code);
        Assert.Contains("signal 9", outcome.Output + outcome.Error);
        Assert.Equal("the old model", Read("m.fkc"));
    }

    [MpichFact]
    public async Task Ranks_that_cannot_find_each_other_do_not_train_alone()
    {
        Outcome outcome = await Ended(
            Start([.. Fkc, .. Words("train ~/classes.csv --mpi -o ~/m.fkc")], "SLURM_STEP_NUM_TASKS=2"));
        Assert.Contains("MPI finds each alone", outcome.Error);
        Assert.DoesNotContain("m.fkc", Files);
    }

    [MpichFact]
    public async Task Ranks_that_find_their_launcher_by_a_port_need_the_option_too()
    {
        Outcome outcome = await Ended(OnRanks(2, ["-pmi-port", .. Fkc], "train ~/classes.csv -o ~/m.fkc"));
        Assert.Contains("one of several ranks, so give --mpi", outcome.Error);
        Assert.DoesNotContain("m.fkc", Files);
    }

    [MpichFact]
    public async Task A_null_reference_can_still_be_caught_in_a_job()
    {
        Outcome outcome = await Ended(Start(Fkc, $"DOTNET_STARTUP_HOOKS={typeof(StartupHook).Assembly.Location}"));
        Assert.Equal(0, outcome.Code);
        Assert.Contains(nameof(NullReferenceException), outcome.Output);
    }

    [Theory]
    [InlineData("--mpi", "FKC_MPI=absent.so", 1, "apt install mpich")]
    [InlineData("--mpi", "OMPI_COMM_WORLD_SIZE=2", 1, "Open MPI's launcher. Install MPICH")]
    [InlineData("", "PMI_SIZE=2", 2, "one of 2 ranks, so give --mpi")]
    [InlineData("", "MV2_COMM_WORLD_SIZE=3", 2, "one of 3 ranks, so give --mpi")]
    public async Task Without_the_right_mpi_nothing_is_trained(string option, string variable, int code, string advice)
    {
        Outcome outcome = await Ended(Start([.. Fkc, .. Words($"train ~/classes.csv {option} -o ~/m.fkc")], variable));
        Assert.Equal(code, outcome.Code);
        Assert.Contains(advice, outcome.Error);
        Assert.DoesNotContain("m.fkc", Files);
    }

    private static Process Start(string[] words, params string[] variables)
    {
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string[] pair in variables.Append("UCX_TLS=self,sm").Select(variable => variable.Split('=')))
            start.Environment[pair[0]] = pair[1];
        return Process.Start(start)!;
    }

    private static async Task<Outcome> Ended(Process started)
    {
        using Process process = started;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using CancellationTokenRegistration hung = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> errors = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.False(patience.IsCancellationRequested, "The job hung.");
        return new Outcome(process.ExitCode, await output, await errors);
    }

    private Process OnRanks(int ranks, string[] program, string line)
    {
        string[] launcher = [MpichFactAttribute.Launcher, "-launcher", "fork", "-iface", "lo", "-n", $"{ranks}"];
        return Start([.. launcher, .. program, .. Words(line)]);
    }

    private async Task<JsonNode> Facts(int ranks, string line)
    {
        Outcome outcome = await Ended(OnRanks(ranks, Fkc, $"{line} --mpi --json"));
        Assert.True(outcome.Code == 0, outcome.Error);
        JsonNode facts = JsonNode.Parse(outcome.Output)!;
        Assert.Equal(ranks, (int)facts["ranks"]!);
        return facts;
    }
}
