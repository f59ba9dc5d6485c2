using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>Reads a plain decimal number where it stands, to the same bits as <c>double.Parse</c>.</summary>
internal static class NumberParser
{
    // A ulong holds any 19 digits, and 5^27.
    private const int MaxDigits = 19, MaxPower = 27;

    /// <summary>
    /// For each q from −27 to 27, the leading 64 bits of 10^q, rounded down, and the power of two that scales them.
    /// </summary>
    private static readonly (ulong Bits, int Exponent)[] LongPowers = MakeLongPowers();

    private static ReadOnlySpan<double> ExactPowers =>
    [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>Returns where the number that starts at <paramref name="i"/> ends, or −1 if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Parse(ReadOnlySpan<byte> text, int i, byte mark, out double value)
    {
        value = double.NaN;
        if ((uint)i >= (uint)text.Length)
            return -1;

        // Signs follow no pattern in most data, so they are taken without a branch.
        int negative = text[i] == '-' ? 1 : 0;
        i += negative | (text[i] == '+' ? 1 : 0);
        int first = i;
        int exponent = 0;
        ulong digits = 0;
        i = Digits(text, i, ref digits);
        int count = i - first;
        if ((uint)i < (uint)text.Length && text[i] == mark)
        {
            i++;
            int fractionStart = i;
            while (i <= text.Length - 4 && FourDigits(text[i..], ref digits))
                i += 4;
            i = Digits(text, i, ref digits);
            int decimals = i - fractionStart;
            exponent = -decimals;
            count += decimals;
        }
        if (count == 0)
            return -1;
        if ((uint)i < (uint)text.Length && (text[i] | 0x20) == 'e')
        {
            (i, int written) = Exponent(text, i + 1);
            if (i < 0)
                return -1;
            exponent += written;
        }

        // Clinger's case: both operands are exact, so one division rounds correctly.
        double size = count <= 15 && (uint)-exponent < (uint)ExactPowers.Length
            ? (long)digits / ExactPowers[-exponent]
            : Long(text[first..i], mark, digits, count, exponent);
        value = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(size) | ((long)negative << 63));
        return i;
    }

    /// <summary>The number that fills <paramref name="text"/>, or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Whole(ReadOnlySpan<byte> text, byte mark) =>
        Parse(text, 0, mark, out double value) == text.Length ? value : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(ReadOnlySpan<byte> text, int i, ref ulong digits)
    {
        while ((uint)i < (uint)text.Length)
        {
            uint digit = (uint)(text[i] - '0');
            if (digit > 9)
                break;
            digits = digits * 10 + digit;
            i++;
        }
        return i;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool FourDigits(ReadOnlySpan<byte> text, ref ulong digits)
    {
        uint bytes = BinaryPrimitives.ReadUInt32LittleEndian(text);
        uint values = bytes - 0x30303030;

        // A byte below '0' gets its top bit from the subtraction, and one above '9' from the addition.
        if (((values | (bytes + 0x46464646)) & 0x80808080) != 0)
            return false;

        // One product joins neighbouring digits into two pairs, and another joins the pairs.
        uint pairs = (values * 10 + (values >> 8)) & 0x00FF00FF;
        digits = digits * 10_000 + ((pairs * (1 + (100 << 16))) >> 16);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int End, int Exponent) Exponent(ReadOnlySpan<byte> text, int i)
    {
        int sign = i < text.Length && text[i] == '-' ? -1 : 1;
        int size = 0;
        if (i < text.Length && text[i] is (byte)'-' or (byte)'+')
            i++;
        int first = i;
        for (; i < text.Length && char.IsAsciiDigit((char)text[i]); i++)
            size = Math.Min(size * 10 + (text[i] - '0'), 100_000_000);
        return (i == first ? -1 : i, sign * size);
    }

    /// <summary>Eisel and Lemire's product with a truncated power of ten, or else the framework's parser.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Long(ReadOnlySpan<byte> text, byte mark, ulong digits, int count, int exponent)
    {
        // Leading zeros do not count.
        for (int i = 0; count > MaxDigits && (text[i] == '0' || text[i] == mark); i++)
            count -= text[i] == mark ? 0 : 1;
        if (count > MaxDigits || Math.Abs(exponent) > MaxPower)
            return ByFramework(text, mark);
        if (digits == 0)
            return 0;
        (ulong power, int scale) = LongPowers[exponent + MaxPower];
        int zeros = BitOperations.LeadingZeroCount(digits);
        ulong high = Math.BigMul(digits << zeros, power, out _);

        // The true product lies in [high, high + 2), which matters only beside a halfway point.
        int dropped = 10 + (int)(high >> 63);
        ulong half = 1UL << (dropped - 1);
        ulong rest = high & (2 * half - 1);
        if (rest == half || rest == half - 1)
            return ByFramework(text, mark);
        long rounded = (long)(high >> dropped) + (rest > half ? 1 : 0);
        int powerOfTwo = 64 + dropped + scale - zeros;
        return rounded * BitConverter.Int64BitsToDouble((long)(1023 + powerOfTwo) << 52);
    }

    private static double ByFramework(ReadOnlySpan<byte> text, byte mark)
    {
        Span<byte> plain = text.Length <= 128 ? stackalloc byte[text.Length] : new byte[text.Length];
        text.Replace(plain, mark, (byte)'.');
        return double.Parse(plain, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    private static (ulong, int)[] MakeLongPowers()
    {
        var powers = new (ulong, int)[2 * MaxPower + 1];
        ulong fivePower = 1;
        for (int q = 0; q <= MaxPower; q++)
        {
            int zeros = BitOperations.LeadingZeroCount(fivePower);
            int shift = 127 - zeros;
            powers[MaxPower - q] = ((ulong)((UInt128.One << shift) / fivePower), -q - shift);
            powers[MaxPower + q] = (fivePower << zeros, q - zeros);
            fivePower *= 5;
        }
        return powers;
    }
}
