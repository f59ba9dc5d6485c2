// Runs the core's tests of one category in this process, since 'dotnet test' cannot start its host under an emulator.
using System.Reflection;
using Xunit.Abstractions;
using Xunit.Sdk;

var assembly = Assembly.Load("FastKernelCore.Tests");
using var listener = new Listener();
using var framework = new XunitTestFramework(listener);
framework.GetDiscoverer(Reflector.Wrap(assembly)).Find(includeSourceInformation: false, listener, listener);
listener.Finished.Wait();
bool IsChosen(ITestCase test) => test.Traits.GetValueOrDefault("Category", []).Contains(args[0]);
ITestCase[] chosen = [.. listener.Found.Where(IsChosen)];
framework.GetExecutor(assembly.GetName()).RunTests(chosen, listener, listener);
listener.Finished.Wait();
Console.WriteLine($"{listener.Passed} passed, {listener.Failed} failed");
return listener.Passed > 0 && listener.Failed == 0 ? 0 : 1;

/// <summary>Hears xunit's messages, which come one at a time, and leaves every option at its default.</summary>
internal sealed class Listener : Xunit.LongLivedMarshalByRefObject,
    IMessageSink, ITestFrameworkDiscoveryOptions, ITestFrameworkExecutionOptions, IDisposable
{
    public SemaphoreSlim Finished { get; } = new(0);

    public List<ITestCase> Found { get; } = [];

    public int Passed { get; private set; }

    public int Failed { get; private set; }

    public bool OnMessage(IMessageSinkMessage message)
    {
        switch (message)
        {
            case ITestCaseDiscoveryMessage discovery:
                Found.Add(discovery.TestCase);
                break;
            case ITestPassed:
                Passed++;
                break;
            case IFailureInformation failure:
                Failed++;
                string? name = (message as ITestMessage)?.Test.DisplayName;
                Console.WriteLine($"Failed {name}: {string.Join('\n', failure.Messages)}");
                break;
            case IDiscoveryCompleteMessage or ITestAssemblyFinished:
                Finished.Release();
                break;
        }
        return true;
    }

    public TValue GetValue<TValue>(string name) => default!;

    public void SetValue<TValue>(string name, TValue value) => throw new NotSupportedException();

    public void Dispose() => Finished.Dispose();
}
