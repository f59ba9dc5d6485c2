namespace FastKernelCore.Interop;

/// <summary>Keeps OpenBLAS to one thread during our calls, and then puts back what the host had set.</summary>
/// <param name="get">Reads the setting.</param>
/// <param name="set">Changes it.</param>
/// <param name="perThread">
/// Whether each thread has a setting of its own, as under OpenMP; otherwise the process has one.
/// </param>
internal sealed unsafe class ThreadLimit(
    delegate* unmanaged<int> get, delegate* unmanaged<int, void> set, bool perThread)
{
    private readonly Lock _gate = new();
    private int _calls, _shared = 1;

    /// <summary>Returns what <see cref="Lift"/> needs on the same thread.</summary>
    public int Impose()
    {
        lock (_gate)
        {
            int before = get();
            if (before != 1)
                set(1);
            if (_calls == 0 || before != 1)
                _shared = before;
            _calls++;
            return before;
        }
    }

    public void Lift(int before)
    {
        lock (_gate)
        {
            _calls--;

            // The process's own setting stays at 1 until our last call ends.
            if (!perThread && _calls > 0)
                return;
            int wanted = perThread ? before : _shared;

            // A setting that is no longer ours was made by the host in the meantime.
            if (wanted != 1 && get() == 1)
                set(wanted);
        }
    }
}
