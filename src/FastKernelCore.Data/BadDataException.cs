namespace FastKernelCore.Data;

/// <summary>
/// A file cannot be read as data. The message names the file, the place, the cause and any option that helps.
/// </summary>
public sealed class BadDataException : Exception
{
    /// <summary>Creates the exception with a message and, optionally, its cause.</summary>
    public BadDataException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
