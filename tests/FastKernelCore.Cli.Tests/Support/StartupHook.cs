using FastKernelCore.Data;

/// <summary>
/// A program for a process of its own. The runtime calls this type, by name, for DOTNET_STARTUP_HOOKS.
/// </summary>
internal static class StartupHook
{
    public static void Initialize()
    {
        var job = MpiJob.Start();
        try
        {
            Console.WriteLine(Environment.GetEnvironmentVariable("A variable that is not set")!.Length);
        }
        catch (NullReferenceException error)
        {
            Console.WriteLine(error.GetType().Name);
        }
        job.Finish();
        Environment.Exit(0);
    }
}
