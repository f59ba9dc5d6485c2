using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// The library's own threads, shared by all fits. The framework's pool belongs to the host: its requests would queue
/// behind our pieces. A helper starts when it is first needed, and ends once it has been idle for a while.
/// </summary>
internal static class HelperThreads
{
    public const string Name = "FastKernelCore";

    /// <summary>
    /// Bridges the serial work between two parallel steps; waking a sleeping core takes about as long.
    /// </summary>
    private static readonly TimeSpan MaxSpin = TimeSpan.FromMicroseconds(100);

    private static readonly TimeSpan MaxSleep = TimeSpan.FromSeconds(2);

    private static readonly object Gate = new();

    /// <summary>One entry for each helper that is still wanted, oldest first.</summary>
    private static readonly List<ISharedWork> Offers = [];

    private static volatile int _offered;
    private static int _threads, _busy, _sleeping;

    public static void Offer(ISharedWork work, int helpers)
    {
        int missing;
        lock (Gate)
        {
            for (int i = 0; i < helpers; i++)
                Offers.Add(work);
            _offered = Offers.Count;
            for (int i = 0; i < Math.Min(helpers, _sleeping); i++)
                Monitor.Pulse(Gate);
            int maxThreads = Math.Max(helpers, Environment.ProcessorCount - 1);
            missing = Math.Max(Math.Min(_busy + Offers.Count, maxThreads) - _threads, 0);
            _threads += missing;
        }
        for (int i = 0; i < missing; i++)
            Start();
    }

    /// <summary>An offer that stayed would keep its arrays alive.</summary>
    public static void Withdraw(ISharedWork work)
    {
        if (_offered == 0)
            return;
        lock (Gate)
        {
            for (int i = Offers.Count - 1; i >= 0; i--)
            {
                if (Offers[i] == work)
                    Offers.RemoveAt(i);
            }
            _offered = Offers.Count;
        }
    }

    private static void Start()
    {
        try
        {
            new Thread(Serve) { IsBackground = true, Name = Name }.UnsafeStart();
        }
        catch (Exception error) when (error is OutOfMemoryException or ThreadStartException)
        {
            // The process may have no more threads. The owner then does the work.
            lock (Gate)
                _threads--;
        }
    }

    private static void Serve()
    {
        while (HelpOnce())
        {
        }
    }

    /// <summary>Takes one offer, or waits for one. False when this thread has been idle long enough to end.</summary>
    /// <remarks>It has a frame of its own, so that a sleeping helper refers to no finished work.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool HelpOnce()
    {
        long start = Stopwatch.GetTimestamp();
        while (_offered == 0 && Stopwatch.GetElapsedTime(start) < MaxSpin)
            Thread.SpinWait(10);
        ISharedWork work;
        lock (Gate)
        {
            if (Offers.Count == 0)
            {
                _sleeping++;
                bool woken = Monitor.Wait(Gate, MaxSleep);
                _sleeping--;
                if (Offers.Count == 0)
                {
                    if (!woken)
                        _threads--;
                    return woken;
                }
            }
            work = Offers[0];
            Offers.RemoveAt(0);
            _offered = Offers.Count;
            _busy++;
        }
        work.Help();
        lock (Gate)
            _busy--;
        return true;
    }
}
