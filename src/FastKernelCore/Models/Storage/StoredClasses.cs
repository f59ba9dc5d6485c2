namespace FastKernelCore;

internal sealed record StoredClasses(Coding Coding, int[] Labels, string[] Names);
