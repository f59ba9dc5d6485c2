using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore.MLNet;

/// <summary>
/// A model, the length of the vector that it fills, and any class weights. In a column it is text: the length and the
/// weights with spaces between them, a colon, and the file in base 64.
/// </summary>
/// <remarks>Earlier releases saved no weights, and their pipelines take the label from the model's scores.</remarks>
internal sealed record CarriedModel(Model Model, int Length, double[] ClassWeights)
{
    // ML.NET copies vectors from step to step, but not text: each row brings the same string.
    private static readonly ConditionalWeakTable<string, CarriedModel> Loaded = [];

    public static string Write(Trained trained, int length)
    {
        using var file = new MemoryStream();
        trained.Model.Save(file);
        IEnumerable<string> numbers =
            trained.ClassWeights.Prepend(length).Select(number => number.ToString(CultureInfo.InvariantCulture));
        return $"{string.Join(' ', numbers)}:{Convert.ToBase64String(file.ToArray())}";
    }

    public static CarriedModel Read(ReadOnlyMemory<char> column)
    {
        if (!column.IsEmpty && MemoryMarshal.TryGetString(column, out string? text, out _, out int length)
            && length == text.Length)
        {
            return Loaded.GetValue(text, Parse);
        }
        throw new InvalidDataException(
            "The pipeline does not hold its kernel model in the form that this package writes.");
    }

    private static CarriedModel Parse(string text)
    {
        int colon = text.IndexOf(':', StringComparison.Ordinal);
        using var file = new MemoryStream(Convert.FromBase64String(text[(colon + 1)..]));
        double[] numbers =
            [.. text[..colon].Split(' ').Select(part => double.Parse(part, CultureInfo.InvariantCulture))];
        return new(Model.Load(file), (int)numbers[0], numbers[1..]);
    }
}
