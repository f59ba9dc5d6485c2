using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace FastKernelCore.Data;

/// <summary>Gathers one column of a block, with each distinct text once.</summary>
internal sealed class ColumnBuilder
{
    // After this many texts in a row without an amount, the column is plainly text, and none is looked for.
    private const int MaxWithoutAmount = 200;

    private const int SlotBits = 10, RowsBeforeSlots = 64;

    private double[] _numbers = [];
    private int[]? _codes;
    private Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _places;
    private List<WrittenCell>? _texts;
    private int _withoutAmount;

    // For a hash of a field's bytes, the code that it last had. Most cells are then matched without decoding them.
    private int[]? _slots;

    /// <summary>Whether numbers come with their text too.</summary>
    public bool KeepsTexts { get; set; }

    public void Start(int capacity)
    {
        _numbers = GC.AllocateUninitializedArray<double>(capacity);
        _codes = null;
    }

    /// <summary>Returns the characters that it kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Set(int row, double number, RecordReader reader, int column)
    {
        _numbers[row] = number;
        return double.IsFinite(number) && !KeepsTexts ? 0 : SetText(row, reader, column);
    }

    public void SetGap(int row) => _numbers[row] = double.NaN;

    public CellColumn Take(int rows)
    {
        var column = new CellColumn(Trimmed(_numbers, rows)!, Trimmed(_codes, rows), [.. _texts ?? []]);
        _texts?.Clear();
        _places.Dictionary?.Clear();
        return column;
    }

    private static T[]? Trimmed<T>(T[]? values, int length) => values?.Length > length ? values[..length] : values;

    /// <summary>Hashes a field's length and both of its ends, since that is where levels differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SlotOf(ReadOnlySpan<byte> raw)
    {
        ulong bytes = raw.Length >= 4
            ? ((ulong)MemoryMarshal.Read<uint>(raw[^4..]) << 24) + MemoryMarshal.Read<uint>(raw)
            : (ulong)(raw[0] | (raw[raw.Length / 2] << 8) | (raw[^1] << 16));
        return (int)(((bytes + ((ulong)raw.Length << 56)) * 0x9E3779B97F4A7C15) >> (64 - SlotBits));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SetText(int row, RecordReader reader, int column)
    {
        if (double.IsInfinity(_numbers[row]))
            _numbers[row] = double.NaN;
        ReadOnlySpan<byte> raw = _codes is null || row < RowsBeforeSlots ? [] : reader.Raw(column);
        if (raw.IsEmpty)
            return Decode(row, reader, column);
        _slots ??= new int[1 << SlotBits];
        ref int slot = ref _slots[SlotOf(raw)];
        if ((uint)slot < (uint)_texts!.Count && Ascii.Equals(raw, _texts[slot].Text))
        {
            _codes![row] = slot;
            return 0;
        }
        int characters = Decode(row, reader, column);
        slot = _codes![row];
        return characters;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Decode(int row, RecordReader reader, int column)
    {
        ReadOnlySpan<char> text = reader.Text(column);
        if (text.IsEmpty)
            return 0;
        if (_codes is null)
            StartCodes();
        ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(_places, text, out bool known);
        if (!known)
        {
            code = _texts!.Count;
            _places.TryGetValue(text, out string? kept, out _);
            _texts.Add(CellOf(kept!, _numbers[row], reader));
        }
        _codes![row] = code;
        return known ? 0 : text.Length;
    }

    private void StartCodes()
    {
        _codes = GC.AllocateUninitializedArray<int>(_numbers.Length);
        _codes.AsSpan().Fill(CellColumn.NoText);
        if (_texts is not null)
            return;
        _texts = [];
        _places = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
    }

    /// <summary>The digits of an amount are read now, while the reader knows the file's decimal mark.</summary>
    private WrittenCell CellOf(string text, double number, RecordReader reader)
    {
        if (!double.IsNaN(number) || _withoutAmount >= MaxWithoutAmount)
            return new WrittenCell(text, number);
        if (WrittenCell.AmountIn(text) is not Amount amount)
        {
            _withoutAmount += text.AsSpan().ContainsAnyInRange('1', '9') ? 1 : 0;
            return new WrittenCell(text, number);
        }
        _withoutAmount = 0;
        return new WrittenCell(text, number, reader.Parse(amount.Digits) * (amount.Negative ? -1 : 1));
    }
}
