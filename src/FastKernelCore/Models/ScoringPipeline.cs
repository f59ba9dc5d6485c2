using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>
/// What every model stores and scores with: a feature map, then a kernel expansion in double or single precision.
/// </summary>
internal sealed class ScoringPipeline
{
    private const int StackValues = Blocking.StackBytes / sizeof(double);

    private readonly KernelExpansion<double>? _double;
    private readonly KernelExpansion<float>? _single;

    // One of the three is the map. A generic virtual call would cost more than a small model's arithmetic.
    private readonly Scaler? _scaler;
    private readonly WarpStore? _warp;
    private readonly ColumnStore? _columns;
    private readonly RowScorer? _oneRow;

    /// <summary>Takes the place of the map and the expansion in a model that has slopes.</summary>
    private readonly ColumnScorer? _fused;

    private Func<IReadOnlyList<string>>? _featureNames;

    /// <param name="kernel">The kernel.</param>
    /// <param name="map">Applied to rows before the kernel.</param>
    /// <param name="centers">Already mapped. They are copied.</param>
    /// <param name="coefficients">Centers × outputs. Kept, not copied.</param>
    /// <param name="intercepts">One per output. Kept, not copied.</param>
    /// <param name="precision">The precision of scoring.</param>
    public ScoringPipeline(
        Kernel kernel, FeatureMap map, Rows centers, Matrix coefficients, double[] intercepts,
        Precision precision = default)
        : this(kernel, map, centers, coefficients, intercepts, precision, packed: null)
    {
    }

    /// <summary>In double precision, for centers that are packed already.</summary>
    public ScoringPipeline(
        PackedCenters<double> packed, FeatureMap map, Rows centers, Matrix coefficients, double[] intercepts)
        : this(packed.Kernel, map, centers, coefficients, intercepts, Precision.Double, packed)
    {
    }

    /// <summary>
    /// A default fit's: a Gaussian expansion plus a linear function of the point, in single precision.
    /// </summary>
    public ScoringPipeline(
        Kernel kernel, ColumnMap map, Rows centers, Matrix coefficients, Matrix slopes, double[] intercepts,
        CurveVectors[] added)
    {
        Guard.Length(map.Dimensions, centers.Columns, nameof(map));
        Guard.NoOverflow<double>([.. centers.Values.Span, .. coefficients.Values, .. slopes.Values, .. intercepts]);
        Kernel = kernel;
        Map = map;
        Features = map.Features;
        KnowsGaps = map.KnowsGaps;
        Centers = new Rows(centers.Values.ToArray(), centers.Columns);
        Coefficients = coefficients;
        Slopes = slopes;
        Added = added;
        Intercepts = intercepts;
        Precision = Precision.Single;
        double[] centerValues = centers.Values.ToArray();
        var head = new GaussianHead(kernel.Gamma, centerValues, coefficients.Values, slopes.Values, intercepts)
        {
            Added = Array.ConvertAll(added, curve => new AddedCurve(map.TableOf(curve))),
        };
        _fused = ColumnScorer.For(map.Store, head);
    }

    private ScoringPipeline(
        Kernel kernel, FeatureMap map, Rows centers, Matrix coefficients, double[] intercepts, Precision precision,
        PackedCenters<double>? packed)
    {
        Guard.Length(map.Dimensions, centers.Columns, nameof(map));
        _scaler = map as Scaler;
        _warp = (map as LearnedMap)?.Store;
        _columns = (map as ColumnMap)?.Store;
        Kernel = kernel;
        Map = map;
        Features = map.Features;
        KnowsGaps = map.KnowsGaps;
        Coefficients = coefficients;
        Intercepts = intercepts;
        Precision = precision;
        Centers = new Rows(centers.Values.ToArray(), centers.Columns);
        if (precision == Precision.Single)
        {
            PackedCenters<float> narrow = kernel.Pack<float>(Narrow(centers.Values.Span), centers.Columns);
            _single = new(narrow, Narrow(coefficients.Values), Narrow(intercepts));
            _oneRow = OneRowScorer(_single);
            return;
        }
        Guard.NoOverflow(centers.Values.Span);
        Guard.NoOverflow<double>(coefficients.Values);
        Guard.NoOverflow<double>(intercepts);
        _double = new(packed ?? kernel.Pack(centers), coefficients.Values, intercepts);
        _oneRow = OneRowScorer(_double);
    }

    public Kernel Kernel { get; }

    public FeatureMap Map { get; }

    public int Features { get; }

    public Rows Centers { get; }

    public Matrix Coefficients { get; }

    /// <summary>
    /// Dimensions × outputs: a linear function of the mapped row, which is added. Only a default fit has one.
    /// </summary>
    public Matrix? Slopes { get; }

    /// <summary>Curves of single columns that are added to the outputs: constrained columns, and a trend.</summary>
    public CurveVectors[] Added { get; } = [];

    public double[] Intercepts { get; }

    /// <inheritdoc cref="FeatureMap.KnowsGaps"/>
    public bool KnowsGaps { get; }

    /// <summary>What scores compact rows as they are; null where they must be widened first.</summary>
    public ColumnScorer? Fused => _fused;

    public Precision Precision { get; }

    public ScoringPipeline InSingle() =>
        Precision == Precision.Single ? this : new(Kernel, Map, Centers, Coefficients, Intercepts, Precision.Single);

    /// <summary>
    /// The first output of one row by the shortest way. False if there is none, or something is wrong that the long way
    /// will name.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public bool TryOneOutput<TInput>(ReadOnlySpan<TInput> row, out double output)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        if (_fused is not null)
            return TryFused(row, out output);
        output = 0;
        if (_oneRow is null || row.Length != Features)
            return false;
        output = typeof(TInput) == typeof(double)
            ? _oneRow.Score(MemoryMarshal.Cast<TInput, double>(row))
            : _oneRow.Score(MemoryMarshal.Cast<TInput, float>(row));
        return double.IsFinite(output);
    }

    /// <summary>Checks raw rows that give <paramref name="results"/> values each.</summary>
    [MethodImpl(Jit.Inline)]
    public void Check<TInput, TResult>(ReadOnlySpan<TInput> rows, Span<TResult> destination, int results)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TResult : unmanaged => Guard.Batch(rows, Features, destination, results, KnowsGaps, _featureNames);

    /// <summary>A copy whose refusals name the features of <paramref name="schema"/>; itself for null.</summary>
    public ScoringPipeline WithNamesOf(Schema? schema)
    {
        if (schema is null)
            return this;
        var copy = (ScoringPipeline)MemberwiseClone();
        copy._featureNames = () => schema.FeatureNames;
        return copy;
    }

    /// <summary>Hands the leading <paramref name="outputs"/> outputs of each checked row to the reader.</summary>
    [MethodImpl(Jit.Inline)]
    public void Score<TInput, TReader>(
        scoped ReadOnlySpan<TInput> rows, int outputs, int spare, scoped ref TReader reader)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TReader : struct, IOutputReader, allows ref struct
    {
        if (_fused is not null)
            ScoreFused(rows, outputs, spare, ref reader);
        else if (_single is null)
            Score(_double!, rows, outputs, spare, ref reader);
        else
            Score(_single, rows, outputs, spare, ref reader);
    }

    /// <summary>The same for one checked compact row of a model that is <see cref="Fused"/>.</summary>
    [MethodImpl(Jit.Loop)]
    public void Score<TReader>(scoped CompactRow row, int number, int outputs, int spare, scoped ref TReader reader)
        where TReader : struct, IOutputReader, allows ref struct
    {
        int length = outputs + spare;
        Span<double> wide = length <= StackValues ? stackalloc double[length] : Scratch<Precision>.Doubles(length);
        if (row.IsSparse)
            _fused!.ScoreSparse(row.Columns, row.Values, wide[..outputs]);
        else
            _fused!.ScoreCompact(row.Values, wide[..outputs]);
        reader.Read<float>(number, wide, []);
    }

    [MethodImpl(Jit.Inline)]
    private bool TryFused<TInput>(ReadOnlySpan<TInput> row, out double output)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        output = 0;
        if (row.Length != Features || !Guard.AreUsable(row, KnowsGaps))
            return false;
        output = typeof(TInput) == typeof(double)
            ? _fused!.First(MemoryMarshal.Cast<TInput, double>(row))
            : _fused!.First(MemoryMarshal.Cast<TInput, float>(row));
        return true;
    }

    [MethodImpl(Jit.Loop)]
    private void ScoreFused<TInput, TReader>(
        scoped ReadOnlySpan<TInput> rows, int outputs, int spare, scoped ref TReader reader)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TReader : struct, IOutputReader, allows ref struct
    {
        int length = outputs + spare;
        Span<double> wide = length <= StackValues ? stackalloc double[length] : Scratch<Precision>.Doubles(length);
        for (int row = 0; !rows.IsEmpty; row++, rows = rows[Features..])
        {
            if (typeof(TInput) == typeof(double))
                _fused!.Score(MemoryMarshal.Cast<TInput, double>(rows[..Features]), wide[..outputs]);
            else
                _fused!.Score(MemoryMarshal.Cast<TInput, float>(rows[..Features]), wide[..outputs]);
            reader.Read<float>(row, wide, []);
        }
    }

    private RowScorer? OneRowScorer<T>(KernelExpansion<T> expansion)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        _columns is null ? expansion.ForOneRow(_scaler?.Means ?? [], _scaler?.Factors ?? [], _warp) : null;

    [MethodImpl(Jit.Loop)]
    private void Score<T, TInput, TReader>(
        KernelExpansion<T> expansion, scoped ReadOnlySpan<TInput> rows, int outputs, int spare,
        scoped ref TReader reader)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TReader : struct, IOutputReader, allows ref struct
    {
        int features = Features, dimensions = Centers.Columns;
        int count = 1, chunk = 1;

        // One row is spared these divisions.
        if (rows.Length != features)
        {
            count = rows.Length / features;
            int strips = Math.Max((StackValues - outputs - spare) / (dimensions + outputs) / Blocking.TileRows, 1);
            chunk = Math.Min(count, Math.Min(strips * Blocking.TileRows, Blocking.RowBlock));
        }
        int length = outputs + spare + chunk * (dimensions + outputs);
        Span<double> memory = length <= StackValues ? stackalloc double[length] : Scratch<Precision>.Doubles(length);
        Span<double> wide = memory[..(outputs + spare)];
        Span<T> scaled = MemoryMarshal.Cast<double, T>(memory[wide.Length..]);
        Span<T> results = scaled[(chunk * dimensions)..];
        for (int top = 0; top < count; top += chunk)
        {
            int height = Math.Min(chunk, count - top);
            ReadOnlySpan<TInput> some = rows.Slice(top * features, height * features);
            if (_scaler is not null)
                _scaler.Apply(some, scaled);
            else if (_warp is not null)
                _warp.Apply(some, scaled);
            else
                _columns!.Apply(some, features, scaled);
            expansion.Evaluate(scaled, height, results, outputs, Workers.Single);
            for (int row = 0; row < height; row++)
            {
                ReadOnlySpan<T> narrow = results.Slice(row * outputs, outputs);
                for (int i = 0; i < narrow.Length; i++)
                    wide[i] = double.CreateTruncating(narrow[i]);
                reader.Read<T>(top + row, wide, scaled.Slice(row * dimensions, dimensions));
            }
        }
    }

    private static float[] Narrow(ReadOnlySpan<double> values)
    {
        float[] narrow = new float[values.Length];
        for (int i = 0; i < narrow.Length; i++)
            narrow[i] = (float)values[i];
        Guard.NoOverflow<float>(narrow);
        return narrow;
    }
}
