using System.Globalization;

namespace FastKernelCore;

/// <summary>A cell's text, with the numbers that the decimal mark of its file makes of it.</summary>
/// <param name="Text">Trimmed.</param>
/// <param name="Number">Its value if it is a plain, finite number; otherwise NaN.</param>
/// <param name="Digits">The signed number in an amount such as 12 kg or &gt;20; otherwise NaN.</param>
internal readonly record struct WrittenCell(string Text, double Number, double Digits = double.NaN)
{
    public bool IsWord => double.IsNaN(Number);

    /// <summary>A number that came without a text. Adding 0 turns −0 into 0.</summary>
    public static WrittenCell Of(double number) => new((number + 0.0).ToString(CultureInfo.InvariantCulture), number);

    /// <summary>Text from a program, where the decimal mark is a point.</summary>
    public static WrittenCell Of(string text)
    {
        text = text.Trim();
        return Notation.Finite(text) is double number
            ? new WrittenCell(text, number)
            : new WrittenCell(text, double.NaN, AmountIn(text)?.WithPoint() ?? double.NaN);
    }

    public static Amount? AmountIn(ReadOnlySpan<char> text) => Amount.Split(OpenEnded.Strip(text, out _));
}
