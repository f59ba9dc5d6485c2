namespace FastKernelCore.Data;

/// <summary>Gives the plain bytes of a page's next value that is not null, valid until the next call.</summary>
internal delegate ArraySegment<byte> NextValue();
