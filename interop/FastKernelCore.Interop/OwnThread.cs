namespace FastKernelCore.Interop;

/// <summary>
/// Runs work on a new thread with a stack that is ample for native code, and that does not keep the app alive.
/// </summary>
internal static class OwnThread
{
    private const int StackBytes = 16 << 20;

    public static Task<T> Start<T>(Func<T> work)
    {
        var task = new Task<T>(work);
        new Thread(() => task.RunSynchronously(TaskScheduler.Default), StackBytes)
        {
            IsBackground = true,
            Name = "FastKernelCore",
        }.Start();
        return task;
    }
}
