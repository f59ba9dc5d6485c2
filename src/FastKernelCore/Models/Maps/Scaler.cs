using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>x → (x − mean) × factor, feature by feature.</summary>
internal sealed class Scaler(double[] means, double[] factors) : FeatureMap
{
    public double[] Means { get; } = means;

    public double[] Factors { get; } = factors;

    public override int Features => Means.Length;

    public override int Dimensions => Factors.Length;

    public static Scaler Identity(int features) => Shift(new double[features]);

    public static Scaler Shift(double[] means) => new(means, [.. Enumerable.Repeat(1.0, means.Length)]);

    public static Scaler Fit(Scaling scaling, Rows rows) =>
        scaling == Scaling.None ? Identity(rows.Columns) : Fit(scaling, ColumnMoments.Of(rows));

    public static Scaler Fit(Scaling scaling, ColumnMoments moments, IReadOnlyList<string>? names = null)
    {
        string Column(int j) => j < names?.Count ? $"'{names[j]}'" : $"{j} (counted from 0)";

        if (scaling == Scaling.None)
            return Identity(moments.Means.Length);
        double[] factors = new double[moments.Means.Length];
        for (int j = 0; j < factors.Length; j++)
        {
            double deviation = Math.Sqrt(moments.Variance(j));
            if (!double.IsFinite(deviation))
                throw new OverflowException($"The values of column {Column(j)} are too large to square.");
            if (moments.Reach(j) is > 0 and < 1e-140)
                throw new ArithmeticException($"The values of column {Column(j)} differ by too little to square.");

            // A spread of a few roundings is no spread: 0.1 + 0.2 beside 0.3.
            factors[j] = deviation > 1e-15 * Math.Abs(moments.Means[j]) ? 1 / deviation : 0;
        }
        return new Scaler([.. moments.Means], factors);
    }

    /// <summary>
    /// The same, with a smaller factor for a column that is set in under a quarter of the rows. Standardised, a rare
    /// category or word would lie many deviations from every other row, and rule the distance. A column that is set in
    /// the share p of the rows now has a typical value of at most 1 + 5p, which meets standardising at p = ¼.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Scaler SparingRareValues(Rows sample)
    {
        double[] counts = new double[Features], squares = new double[Features], factors = [.. Factors];
        for (int i = 0; i < sample.Count; i++)
        {
            ReadOnlySpan<double> row = sample[i];
            for (int j = 0; j < row.Length; j++)
            {
                counts[j] += row[j] == 0 ? 0 : 1;
                squares[j] += row[j] * row[j];
            }
        }
        for (int j = 0; j < factors.Length; j++)
        {
            if (squares[j] > 0 && counts[j] < sample.Count / 4.0)
            {
                double typicalValue = Math.Sqrt(squares[j] / counts[j]);
                factors[j] = Math.Min(factors[j], (1 + 5 * counts[j] / sample.Count) / typicalValue);
            }
        }
        return new Scaler(Means, factors);
    }

    public override Rows Apply(Rows rows, double[]? memory = null)
    {
        if (!Means.AsSpan().ContainsAnyExcept(0) && !Factors.AsSpan().ContainsAnyExcept(1))
            return rows;
        double[] values = memory ?? GC.AllocateUninitializedArray<double>(rows.Values.Length);
        Apply<double, double>(rows.Values.Span, values);
        return new Rows(values.AsMemory(0, rows.Values.Length), rows.Columns);
    }

    [MethodImpl(Jit.Hot)]
    public void Apply<TInput, T>(ReadOnlySpan<TInput> rows, Span<T> scaled)
        where TInput : unmanaged, IFloatingPointIeee754<TInput>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ReadOnlySpan<double> means = Means, factors = Factors.AsSpan(0, means.Length);
        for (int start = 0; start < rows.Length; start += means.Length)
        {
            ReadOnlySpan<TInput> from = rows.Slice(start, means.Length);
            Span<T> to = scaled.Slice(start, means.Length);
            for (int j = 0; j < means.Length; j++)
                to[j] = T.CreateTruncating((double.CreateTruncating(from[j]) - means[j]) * factors[j]);
        }
    }

    public override Rows Undo(Rows mapped)
    {
        double[] values = mapped.Values.ToArray();
        for (int i = 0; i < values.Length; i++)
        {
            int j = i % Means.Length;
            values[i] = Means[j] + (Factors[j] == 0 ? 0 : values[i] / Factors[j]);
        }
        return new Rows(values, mapped.Columns);
    }
}
