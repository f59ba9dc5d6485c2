using System.Runtime.CompilerServices;

namespace FastKernelCore;

// Scoring by column: compact rows and tables.
public sealed partial class Regressor
{
    /// <inheritdoc cref="Predict(ReadOnlySpan{double})"/>
    [MethodImpl(Jit.Loop)]
    public double Predict(CompactRow row)
    {
        if (Targets == 1 && TryOneOutput(row, out double output))
            return Respond(output, 0);
        RequireOneTarget();
        double prediction = 0;
        Predict(row, new Span<double>(ref prediction));
        return prediction;
    }

    /// <summary>Writes one row's <see cref="Targets"/> predictions. Allocates nothing.</summary>
    /// <inheritdoc cref="Predict(ReadOnlySpan{double}, Span{double})" path="/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Predict(CompactRow row, Span<double> destination)
    {
        Guard.Room(destination.Length, Targets, nameof(destination));
        var reader = new Predictor(this, destination);
        Score(row, Targets, 0, ref reader);
    }

    /// <summary>A new array with <see cref="Targets"/> predictions for each row. Columns are found by name.</summary>
    /// <exception cref="ArgumentException">A column is absent, or of another kind.</exception>
    /// <exception cref="InvalidOperationException">The model has no schema.</exception>
    public double[] Predict(Table table) => Predict(Bind(table));

    internal double[] Predict(Dataset data)
    {
        double[] predictions = new double[Guard.ArrayLength(data.Count, Targets)];
        var reader = new Predictor(this, predictions);
        Score(data, Targets, 0, ref reader);
        return predictions;
    }

    private protected override void Exercise(CompactRow row)
    {
        Predict(row, new double[Targets]);
        if (Targets == 1)
            _ = Predict(row);
        if (Targets == 1 && HasIntervals)
            _ = Interval(row, 0.5);
    }
}
