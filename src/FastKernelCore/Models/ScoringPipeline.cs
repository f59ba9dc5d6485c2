using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FastKernelCore;

/// <summary>Turns one row's outputs into what a model answers.</summary>
internal interface IOutputReader
{
    /// <param name="row">The row's number in its batch.</param>
    /// <param name="outputs">The expansion's outputs, followed by the spare room that was asked for.</param>
    /// <param name="scaled">The row as the kernel saw it.</param>
    void Read<T>(int row, scoped Span<double> outputs, scoped ReadOnlySpan<T> scaled)
        where T : unmanaged, IFloatingPointIeee754<T>;
}

/// <summary>
/// What every model stores and scores with: a feature map, then a kernel expansion in double or single precision.
/// </summary>
internal sealed class ScoringPipeline
{
    private const int StackValues = Blocking.StackBytes / sizeof(double);

    private readonly KernelExpansion<double>? _double;
    private readonly KernelExpansion<float>? _single;

    // One of the two is the map. A generic virtual call would cost more than a small model's arithmetic.
    private readonly Scaler? _scaler;
    private readonly WarpStore? _warp;
    private readonly RowScorer? _oneRow;

    /// <param name="kernel">The kernel.</param>
    /// <param name="map">Applied to rows before the kernel.</param>
    /// <param name="centers">Already mapped. They are copied.</param>
    /// <param name="coefficients">Centers × outputs. Kept, not copied.</param>
    /// <param name="intercepts">One per output. Kept, not copied.</param>
    /// <param name="precision">The precision of scoring.</param>
    public ScoringPipeline(
        Kernel kernel, FeatureMap map, Rows centers, Matrix coefficients, double[] intercepts, Precision precision = default)
        : this(kernel, map, centers, coefficients, intercepts, precision, packed: null)
    {
    }

    /// <summary>In double precision, for centers that are packed already.</summary>
    public ScoringPipeline(PackedCenters<double> packed, FeatureMap map, Rows centers, Matrix coefficients, double[] intercepts)
        : this(packed.Kernel, map, centers, coefficients, intercepts, Precision.Double, packed)
    {
    }

    private ScoringPipeline(
        Kernel kernel, FeatureMap map, Rows centers, Matrix coefficients, double[] intercepts, Precision precision,
        PackedCenters<double>? packed)
    {
        Guard.Length(map.Dimensions, centers.Columns, nameof(map));
        (Features, _scaler, _warp) = (map.Features, map as Scaler, (map as LearnedMap)?.Store);
        (Kernel, Map, Coefficients, Intercepts, Precision) = (kernel, map, coefficients, intercepts, precision);
        Centers = new Rows(centers.Values.ToArray(), centers.Columns);
        if (precision == Precision.Single)
        {
            PackedCenters<float> narrow = kernel.Pack<float>(Narrow(centers.Values.Span), centers.Columns);
            _single = new(narrow, Narrow(coefficients.Values), Narrow(intercepts));
            _oneRow = _single.ForOneRow(_scaler?.Means ?? [], _scaler?.Factors ?? [], _warp);
            return;
        }
        Guard.NoOverflow(centers.Values.Span);
        Guard.NoOverflow<double>(coefficients.Values);
        Guard.NoOverflow<double>(intercepts);
        _double = new(packed ?? kernel.Pack(centers), coefficients.Values, intercepts);
        _oneRow = _double.ForOneRow(_scaler?.Means ?? [], _scaler?.Factors ?? [], _warp);
    }

    public Kernel Kernel { get; }

    public FeatureMap Map { get; }

    public int Features { get; }

    public Rows Centers { get; }

    public Matrix Coefficients { get; }

    public double[] Intercepts { get; }

    public Precision Precision { get; }

    public ScoringPipeline InSingle() => new(Kernel, Map, Centers, Coefficients, Intercepts, Precision.Single);

    /// <summary>
    /// The output of one row by the shortest way. False if there is none, or something is wrong that the long way will name.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public bool TryOneOutput<TInput>(ReadOnlySpan<TInput> row, out double output)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
    {
        output = _oneRow is null || row.Length != Features ? double.NaN
            : typeof(TInput) == typeof(double) ? _oneRow.Score(MemoryMarshal.Cast<TInput, double>(row))
            : _oneRow.Score(MemoryMarshal.Cast<TInput, float>(row));
        return double.IsFinite(output);
    }

    /// <summary>Checks raw rows that give <paramref name="results"/> values each.</summary>
    [MethodImpl(Jit.Inline)]
    public void Check<TInput, TResult>(ReadOnlySpan<TInput> rows, Span<TResult> destination, int results)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TResult : unmanaged => Guard.Batch(rows, Features, destination, results);

    /// <summary>Hands the leading <paramref name="outputs"/> outputs of each checked row to the reader.</summary>
    [MethodImpl(Jit.Inline)]
    public void Score<TInput, TReader>(ReadOnlySpan<TInput> rows, int outputs, int spare, scoped ref TReader reader)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TReader : struct, IOutputReader, allows ref struct
    {
        if (_single is null)
            Score(_double!, rows, outputs, spare, ref reader);
        else
            Score(_single, rows, outputs, spare, ref reader);
    }

    [MethodImpl(Jit.Loop)]
    private void Score<T, TInput, TReader>(
        KernelExpansion<T> expansion, ReadOnlySpan<TInput> rows, int outputs, int spare, scoped ref TReader reader)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where TReader : struct, IOutputReader, allows ref struct
    {
        int features = Features, dimensions = Centers.Columns, count = 1, chunk = 1;
        if (rows.Length != features)
        {
            count = rows.Length / features;
            int strips = Math.Max((StackValues - outputs - spare) / (dimensions + outputs) / Blocking.TileRows, 1);
            chunk = Math.Min(count, Math.Min(strips * Blocking.TileRows, Blocking.RowBlock));
        }
        int length = outputs + spare + chunk * (dimensions + outputs);
        Span<double> memory = length <= StackValues ? stackalloc double[length] : Scratch<Precision>.Doubles(length);
        Span<double> wide = memory[..(outputs + spare)];
        Span<T> scaled = MemoryMarshal.Cast<double, T>(memory[wide.Length..]), results = scaled[(chunk * dimensions)..];
        for (int top = 0; top < count; top += chunk)
        {
            int height = Math.Min(chunk, count - top);
            if (_warp is null)
                _scaler!.Apply(rows.Slice(top * features, height * features), scaled);
            else
                _warp.Apply(rows.Slice(top * features, height * features), scaled);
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
