using System.Diagnostics.Metrics;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;

namespace FastKernelCore.Hosting.Tests;

/// <summary>Polls by hand, so that each step's outcome is certain.</summary>
public sealed class ReloadTests : InFolder, ILogger
{
    private static readonly Meter Unheard = new("unheard");
    private readonly List<(LogLevel Level, string Text)> _log = [];
    private readonly ModelSlot<Model> _slot = new();

    [Fact]
    public void A_new_file_of_the_same_size_and_time_is_loaded_once()
    {
        Reloader reloader = Start(Fitted.Classifier(1));
        var before = new FileInfo(ModelPath);
        long length = before.Length;
        DateTime written = before.LastWriteTimeUtc;
        IEnumerable<byte[]> others = Enumerable.Range(2, 50).Select(seed => Fitted.Classifier(seed).Bytes());
        byte[] next = others.First(file => file.Length == length);
        reloader.Poll();
        RenameIntoPlace(next);
        File.SetLastWriteTimeUtc(ModelPath, written);
        reloader.Poll();
        reloader.Poll();

        Assert.Equal(next, _slot.Served!.Current.Bytes());
        Assert.Equal([LogLevel.Information, LogLevel.Information], _log.Select(entry => entry.Level));
    }

    [UnixFact]
    public void A_link_swapped_higher_up_the_path_is_followed()
    {
        string data = Path.Combine(Folder, "..data");
        DirectoryInfo later = Directory.CreateDirectory(Path.Combine(Folder, "b"));
        Fitted.Classifier(2).Save(Path.Combine(later.FullName, "model.fkc"));
        Directory.CreateSymbolicLink(data, Directory.CreateDirectory(Path.Combine(Folder, "a")).Name);
        File.CreateSymbolicLink(ModelPath, "..data/model.fkc");
        Reloader reloader = Start(Fitted.Classifier(1));
        Assert.NotNull(new FileInfo(ModelPath).LinkTarget);

        Directory.Delete(data);
        Directory.CreateSymbolicLink(data, "b");
        reloader.Poll();

        Assert.Equal(Fitted.Classifier(2).Bytes(), _slot.Served!.Current.Bytes());
    }

    [Theory]
    [InlineData("cut short")]
    [InlineData("checksum")]
    [InlineData("Could not find")]
    [InlineData("4 features, not 3")]
    [InlineData("other names")]
    [InlineData("does not name")]
    [InlineData("holds a Regressor")]
    [InlineData("2 targets, not 1")]
    [InlineData("3 components, not 2")]
    [InlineData("no residual")]
    public async Task A_bad_file_is_reported_once_and_the_old_model_serves_until_a_good_one_comes(string cause)
    {
        byte[] other = Fitted.Classifier(2).Bytes();
        (Model good, byte[]? bad) = cause switch
        {
            "cut short" => (Fitted.Classifier(1), other[..^9]),
            "checksum" => (Fitted.Classifier(1), [.. other[..^1], (byte)~other[^1]]),
            "4 features, not 3" => (Fitted.Classifier(1), Fitted.Classifier(2, features: 4).Bytes()),
            "other names" => (Fitted.Classifier(1), Fitted.Classifier(2, prefix: "y").Bytes()),
            "does not name" => (Fitted.Classifier(1), Fitted.Classifier(2, prefix: null).Bytes()),
            "holds a Regressor" => (Fitted.Classifier(1), Fitted.Regressor(1).Bytes()),
            "2 targets, not 1" => (Fitted.Regressor(1), Fitted.Regressor(2).Bytes()),
            "3 components, not 2" => (Fitted.Projection(2), Fitted.Projection(3).Bytes()),
            "no residual" =>
                (Fitted.Projection(2), KernelPca.Sparse(Fitted.Rows(10, 3, 1), new() { Components = 2 }).Bytes()),
            _ => ((Model)Fitted.Classifier(1), (byte[]?)null),
        };
        Reloader reloader = Start(good);
        Model old = _slot.Served!.Current;
        File.Delete(ModelPath);
        if (bad is not null)
            File.WriteAllBytes(ModelPath, bad);
        for (int poll = 0; poll < 4; poll++)
            reloader.Poll();

        Assert.Same(old, _slot.Served!.Current);
        HealthCheckResult health = await reloader.Reporter.CheckHealthAsync(new());
        Assert.Equal(HealthStatus.Degraded, health.Status);
        Assert.Contains(cause, health.Description, StringComparison.Ordinal);
        string logged = Assert.Single(_log, entry => entry.Level == LogLevel.Error).Text;
        Assert.Contains(cause, logged, StringComparison.Ordinal);

        good.Save(ModelPath);
        reloader.Poll();
        Assert.NotSame(old, _slot.Served!.Current);
        Assert.Equal(HealthStatus.Healthy, (await reloader.Reporter.CheckHealthAsync(new())).Status);
    }

    [Fact]
    public void A_file_that_is_finished_within_one_tick_of_its_clock_is_loaded()
    {
        Reloader reloader = Start(Fitted.Classifier(1));
        byte[] next = Fitted.Classifier(2).Bytes();
        foreach (byte[] content in (byte[][])[[.. next[..^100], .. new byte[100]], next])
        {
            File.WriteAllBytes(ModelPath, content);
            File.SetLastWriteTimeUtc(ModelPath, DateTime.UnixEpoch);
            reloader.Poll();
        }
        Assert.Equal(next, _slot.Served!.Current.Bytes());
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception,
        Func<TState, Exception?, string> formatter) =>
        _log.Add((logLevel, formatter(state, exception)));

    private Reloader Start(Model model)
    {
        model.Save(ModelPath);
        return new Reloader(ModelPath, _slot, new LoadReporter("main", ModelPath, this, Unheard));
    }
}
