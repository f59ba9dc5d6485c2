using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore.MLNet;

/// <summary>
/// A model, and the length of the vector that it fills. In a column it is text: the length, a colon, the file in base 64.
/// </summary>
internal sealed record CarriedModel(Model Model, int Length)
{
    // ML.NET copies vectors from step to step, but not text: each row brings the same string.
    private static readonly ConditionalWeakTable<string, CarriedModel> Loaded = [];

    public static string Write(Model model, int length)
    {
        using var file = new MemoryStream();
        model.Save(file);
        return string.Create(CultureInfo.InvariantCulture, $"{length}:{Convert.ToBase64String(file.ToArray())}");
    }

    public static CarriedModel Read(ReadOnlyMemory<char> column) =>
        MemoryMarshal.TryGetString(column, out string? text, out _, out int length) && length == text.Length && length > 0
            ? Loaded.GetValue(text, Parse)
            : throw new InvalidDataException("The pipeline does not hold its kernel model in the form that this package writes.");

    private static CarriedModel Parse(string text)
    {
        int colon = text.IndexOf(':', StringComparison.Ordinal);
        using var file = new MemoryStream(Convert.FromBase64String(text[(colon + 1)..]));
        return new(Model.Load(file), int.Parse(text.AsSpan(0, colon), CultureInfo.InvariantCulture));
    }
}
