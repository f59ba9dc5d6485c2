namespace FastKernelCore.Hosting.Tests;

/// <summary>A test with a temporary folder for its model file.</summary>
public abstract class InFolder : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("fkc-").FullName;

    protected string ModelPath => Path.Combine(Folder, "model.fkc");

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Waits for something that must happen. The limit only keeps a fault from hanging the run.</summary>
    protected static async Task Until(Func<Task<bool>> condition)
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!await condition())
            await Task.Delay(1, limit.Token);
    }

    protected void RenameIntoPlace(byte[] content)
    {
        File.WriteAllBytes(ModelPath + ".new", content);
        File.Move(ModelPath + ".new", ModelPath, overwrite: true);
    }
}
