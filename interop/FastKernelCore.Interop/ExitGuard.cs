using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace FastKernelCore.Interop;

/// <summary>
/// When a Unix process exits, OpenBLAS's destructor unmaps its buffers, and a call that runs then turns a clean exit
/// into a segmentation fault. Windows stops the other threads first.
/// </summary>
/// <remarks>
/// A call holds one of some mutexes, and the C library's exit takes them all before it runs destructors: it waits for
/// calls in progress, and no other starts. That needs no managed code, so it holds however late OpenBLAS was loaded. So
/// that a long call does not delay the exit, the process then ends before that wait, and before its destructors.
/// </remarks>
internal sealed unsafe class ExitGuard
{
    /// <summary>More than a mutex or its attributes take on any system.</summary>
    private const int MutexBytes = 128;

    /// <summary>
    /// Recursive on Linux and error-checking on macOS: either way, an exit from inside a call does not hang.
    /// </summary>
    private const int MutexType = 1;

    private readonly delegate* unmanaged<nint, nint, nint, int> _atExit;
    private readonly delegate* unmanaged<nint, int> _lock, _unlock;
    private readonly ConcurrentStack<nint> _free = new();
    private readonly Lock _gate = new();
    private int _longCalls;
    private bool _exiting, _skipsDestructors;

    /// <param name="callers">The most calls at once.</param>
    public ExitGuard(int callers)
    {
        if (OperatingSystem.IsWindows())
            return;
        _atExit = (delegate* unmanaged<nint, nint, nint, int>)Loader.FromProcess("__cxa_atexit");
        _lock = (delegate* unmanaged<nint, int>)Loader.FromProcess("pthread_mutex_lock");
        _unlock = (delegate* unmanaged<nint, int>)Loader.FromProcess("pthread_mutex_unlock");
        var initAttributes = (delegate* unmanaged<byte*, int>)Loader.FromProcess("pthread_mutexattr_init");
        var setType = (delegate* unmanaged<byte*, int, int>)Loader.FromProcess("pthread_mutexattr_settype");
        var init = (delegate* unmanaged<nint, byte*, int>)Loader.FromProcess("pthread_mutex_init");
        bool canLock = _lock is not null && _unlock is not null;
        bool canCreate = initAttributes is not null && setType is not null && init is not null;
        if (_atExit is null || !canLock || !canCreate)
            return;
        long* attributes = stackalloc long[MutexBytes / sizeof(long)];
        _ = initAttributes((byte*)attributes);
        _ = setType((byte*)attributes, MutexType);
        for (int caller = 0; caller < callers; caller++)
        {
            nint mutex = (nint)NativeMemory.AllocZeroed(MutexBytes);
            if (init(mutex, (byte*)attributes) == 0 && _atExit((nint)_lock, mutex, 0) == 0)
                _free.Push(mutex);
        }
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Update(longCalls: 0, exiting: true);
    }

    /// <summary>Starts a call, and returns what <see cref="Leave"/> needs on the same thread.</summary>
    public nint Enter(bool isLong)
    {
        if (isLong)
            Update(longCalls: 1);
        if (_free.TryPop(out nint mutex))
            _ = _lock(mutex);
        return mutex;
    }

    public void Leave(nint mutex, bool isLong)
    {
        if (mutex != 0)
        {
            _ = _unlock(mutex);
            _free.Push(mutex);
        }
        if (isLong)
            Update(longCalls: -1);
    }

    private void Update(int longCalls, bool exiting = false)
    {
        lock (_gate)
        {
            _longCalls += longCalls;
            _exiting |= exiting;
            if (_exiting && _longCalls > 0 && !_skipsDestructors)
                SkipDestructors();
        }
    }

    // Exit handlers run last to first: fflush(NULL), then _exit.
    private void SkipDestructors()
    {
        _skipsDestructors = true;
        var onExit = (delegate* unmanaged<nint, nint, int>)Loader.FromProcess("on_exit");
        nint exit = Loader.FromProcess("_exit"), flush = Loader.FromProcess("fflush");
        if (exit == 0 || flush == 0)
            return;
        // Only glibc has on_exit, which passes on the final exit code even if a later handler changes it.
        _ = onExit is not null ? onExit(exit, 0) : _atExit(exit, Environment.ExitCode, 0);
        _ = _atExit(flush, 0, 0);
    }
}
