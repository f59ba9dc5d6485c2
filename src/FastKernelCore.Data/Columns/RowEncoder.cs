using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore.Data;

/// <summary>One pass that turns the rows of a file into features, labels, targets and weights.</summary>
internal sealed class RowEncoder : IDisposable
{
    private readonly Binding _binding;
    private readonly Layout _layout;
    private readonly TableReader _reader;
    private readonly Run[] _runs;
    private readonly int[] _requiredTargets, _requiredFeatures, _percentages;
    private readonly Dictionary<long, int> _labelOfNumber = [];
    private readonly Tally _tally = new();

    public RowEncoder(Binding binding)
    {
        _binding = binding;
        _layout = binding.Layout;
        List<Run> found = [];
        List<int> features = [], percentages = [];
        for (int i = 0, feature = 0; i < binding.Places.Length; feature += WidthOf(binding.Schema.Columns[i++]))
        {
            SchemaColumn column = binding.Schema.Columns[i];
            if (column.Features == 0)
                continue;
            int place = binding.Places[i];
            if (!column.IsOptional)
                features.Add(place);
            if (column.Notation.Unit == "%" && place >= 0)
                percentages.Add(place);
            bool numeric = column.Role == SchemaRole.Numeric;
            Run last = found.Count > 0 ? found[^1] : default;
            if (numeric && last.Numeric && last.Place >= 0 && last.Column + last.Length == i && last.Place + last.Length == place)
                found[^1] = last with { Length = last.Length + 1 };
            else
                found.Add(new Run(i, place, feature, WidthOf(column), numeric));
        }
        (_runs, _percentages) = ([.. found], [.. percentages]);
        _requiredTargets = binding.NeedsTarget ? binding.Targets : [];
        _requiredFeatures = binding.Missing == MissingValues.Drop && !binding.OneForOne ? [.. features] : [];
        _reader = binding.Table.Open();
    }

    public long Rows { get; private set; }

    public static BadDataException Refused(Layout layout, long line, int column) =>
        layout.Error(line, column, "the value is missing. DataOptions.Missing = Mean fills it with the training mean.");

    public static double Weight(Layout layout, TableReader reader, int column) =>
        reader.Numbers[column] is >= 0 and <= double.MaxValue and double weight
            ? weight
            : throw layout.Error(
                reader.Line, column, $"the weight {Wording.Quote(reader.Text(column))} is not a number from 0 up.");

    /// <summary>Reads rows until <paramref name="buffer"/> is full or the file ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(BatchBuffer buffer)
    {
        int width = _binding.Width, targets = _binding.RegressionTargets, row = 0;
        while (row < buffer.Capacity && _reader.Read())
        {
            if (_reader.LacksAny(_requiredTargets))
            {
                _tally.WithoutTarget++;
                continue;
            }
            if (_reader.LacksAny(_requiredFeatures))
            {
                _tally.Incomplete++;
                continue;
            }
            ReadOnlySpan<double> numbers = _reader.Numbers;
            foreach (ref readonly Run run in _runs.AsSpan())
            {
                Span<double> features = buffer.Features.AsSpan(row * width + run.Feature, run.Length);
                if (run.Place < 0)
                    PutGap(_binding.Schema.Columns[run.Column], features);
                else if (!run.Numeric)
                    EncodeCategory(run, features);
                else if (!CopyFinite(numbers.Slice(run.Place, run.Length), features))
                    Mend(run, features);
            }
            if (_binding.Labels is not null)
                buffer.Labels[row] = Label(numbers[_binding.Targets[0]]);
            for (int i = 0; i < targets; i++)
                buffer.Targets[row * targets + i] = Target(numbers, _binding.Targets[i]);
            if (_binding.Weights >= 0)
                buffer.Weights[row] = Weight(_layout, _reader, _binding.Weights);
            if (_binding.Groups >= 0)
                buffer.Groups[row] = _reader.Key(_binding.Groups);
            foreach (int place in _percentages)
                _tally.WithoutPercentSign ??= Math.Abs(numbers[place]) > 0 ? _layout.Describe(place) : null;
            row++;
        }
        buffer.Count = row;
        Rows += row;
    }

    public void Report(List<string> warnings)
    {
        _tally.Report(warnings, _layout.Input.LineName);
        _reader.Report(warnings);
    }

    public void Dispose() => _reader.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool CopyFinite(ReadOnlySpan<double> source, Span<double> target)
    {
        // x − x is 0 for a finite x, and NaN for any other.
        Vector<double> checks = default;
        double check = 0;
        int i = 0;
        for (; i <= source.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var values = new Vector<double>(source[i..]);
            values.CopyTo(target[i..]);
            checks += values - values;
        }
        for (; i < source.Length; i++)
            check += (target[i] = source[i]) - source[i];
        return check == 0 && checks == Vector<double>.Zero;
    }

    private void Mend(in Run run, Span<double> features)
    {
        for (int i = 0; i < features.Length; i++)
        {
            if (double.IsFinite(features[i]))
                continue;
            if (double.IsNaN(features[i] = Number(run.Place + i)))
                FillMissing(_binding.Schema.Columns[run.Column + i], run.Place + i, features[i..]);
        }
    }

    /// <summary>The value of a cell that is not a plain number; NaN for a gap.</summary>
    private double Number(int place)
    {
        ReadOnlySpan<char> text = _reader.Text(place);
        Notation notation = _binding.Table.Notations[place];
        return _reader.IsGap(place, text) ? double.NaN
            : _reader.Amount(place, text) is var amount && double.IsFinite(amount) ? amount
            : throw _layout.NotANumber(_reader.Line, place, text, "", notation.Unit);
    }

    private void EncodeCategory(in Run run, Span<double> features)
    {
        SchemaColumn column = _binding.Schema.Columns[run.Column];
        ReadOnlySpan<char> text = _reader.Text(run.Place);
        features.Clear();
        if (_reader.IsGap(run.Place, text))
            FillMissing(column, run.Place, features);
        else if (column.IndexOf(text) is >= 0 and int category)
            features[_binding.IsCompact ? 0 : category] = _binding.IsCompact ? category : 1;
        else
            PutUnseen(column, text, features);
    }

    private void PutUnseen(SchemaColumn column, ReadOnlySpan<char> text, Span<double> features)
    {
        _tally.AddUnseen(column.Name, _reader.Line, text);
        if (_binding.IsCompact)
            features[0] = SchemaColumn.NewLevel;
    }

    private int WidthOf(SchemaColumn column) => _binding.IsCompact ? Math.Min(1, column.Features) : column.Features;

    private void PutGap(SchemaColumn column, Span<double> features)
    {
        if (_binding.IsCompact && column.Role == SchemaRole.Text)
            features[0] = double.NaN;
        else
            column.Widen(double.NaN, features, _binding.Schema.KeepsGaps && !_binding.FillsGaps);
    }

    private void FillMissing(SchemaColumn column, int place, Span<double> features)
    {
        if (_binding.Missing == MissingValues.Drop && !column.IsOptional)
        {
            throw _layout.Error(
                _reader.Line, place, "the value is missing, and DataOptions.Missing = Drop would put the output rows out of line.");
        }
        if (_binding.Missing == MissingValues.Refuse && !column.IsOptional)
            throw Refused(_layout, _reader.Line, place);
        PutGap(column, features);
        if (!_binding.Schema.KeepsGaps || _binding.FillsGaps)
            _tally.AddMissing(column.Name, 1);
    }

    private int Label(double number)
    {
        int place = _binding.Targets[0];
        long key = BitConverter.DoubleToInt64Bits(number);
        if (_labelOfNumber.TryGetValue(key, out int label))
            return label;
        ReadOnlySpan<char> text = _reader.Text(place);
        label = _binding.Labels!.Find(_reader.IsGap(place, text) ? LabelMap.Unlabelled
            : _reader.Amount(place, text) is var amount && double.IsFinite(amount) ? amount.ToString(CultureInfo.InvariantCulture)
            : text);
        if (label < 0)
        {
            throw _layout.Error(_reader.Line, place,
                $"more labels than the limit of {Limits.Categories} fit no class of the model.");
        }
        if (double.IsFinite(number))
            _labelOfNumber[key] = label;
        return label;
    }

    private double Target(ReadOnlySpan<double> numbers, int place) =>
        double.IsFinite(numbers[place]) ? numbers[place] : Number(place);

    /// <summary>One text column, or numeric columns that stand side by side in both the schema and the file.</summary>
    private readonly record struct Run(int Column, int Place, int Feature, int Length, bool Numeric);
}
