namespace FastKernelCore;

/// <summary>Writes a model as C99 that needs only libm.</summary>
/// <remarks>
/// <c>NAME_predict(row, out)</c> takes one value for each input column, as a <see cref="CompactRow"/> does, and
/// <c>NAME_level(column, text)</c> gives that of a category. Neither allocates or keeps state. The header says the
/// rest.
/// </remarks>
public static class CExport
{
    /// <summary>Writes NAME.c and, beside it, NAME.h. Each existing file is whole or wholly replaced.</summary>
    /// <param name="model">A classifier or a regressor.</param>
    /// <param name="path">Ends in .c. The functions are named after the file.</param>
    /// <exception cref="ArgumentException">The path does not end in .c.</exception>
    /// <exception cref="NotSupportedException">The model is a projection, or too wide for the stack.</exception>
    /// <exception cref="IOException">A file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">Writing in the folder is not allowed.</exception>
    public static void SaveC(this Model model, string path)
    {
        if (!CSource.IsSourcePath(path))
            throw new ArgumentException($"The name of a C file ends in .c, but is '{path}'.", nameof(path));
        var source = new CSource(model, Path.GetFileNameWithoutExtension(path));
        byte[] code = System.Text.Encoding.UTF8.GetBytes(source.Code);
        byte[] header = System.Text.Encoding.UTF8.GetBytes(source.Header);

        // The header is written before the source takes its place, so a failure seldom leaves half of a pair.
        AtomicFile.Write(path, codeFile =>
        {
            codeFile.Write(code);
            AtomicFile.Write(Path.ChangeExtension(path, ".h"), headerFile => headerFile.Write(header));
        });
    }
}
