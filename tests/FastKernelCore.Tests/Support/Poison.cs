using System.Runtime.CompilerServices;

namespace FastKernelCore.Tests;

/// <summary>Every test of this project runs with returned buffers poisoned.</summary>
internal static class Poison
{
    [ModuleInitializer]
    internal static void TurnOn() => PooledArray.PoisonsOnReturn = true;
}
