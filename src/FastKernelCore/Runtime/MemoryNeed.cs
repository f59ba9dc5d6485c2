namespace FastKernelCore;

/// <summary>The doubles that some work holds at its peak, and those in its largest array.</summary>
internal delegate (double Values, double LargestArray) MemoryNeed(int size);
