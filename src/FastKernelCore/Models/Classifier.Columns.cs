using System.Runtime.CompilerServices;

namespace FastKernelCore;

// Scoring by column: compact rows and tables.
public sealed partial class Classifier
{
    /// <inheritdoc cref="Predict(ReadOnlySpan{double})"/>
    [MethodImpl(Jit.Loop)]
    public int Predict(CompactRow row) => _labels[Best(row)];

    /// <inheritdoc cref="PredictName(ReadOnlySpan{double})"/>
    [MethodImpl(Jit.Loop)]
    public string PredictName(CompactRow row) => _names[Best(row)];

    /// <summary>
    /// Writes one row's score for each class, in the order of <see cref="Labels"/>. Allocates nothing.
    /// </summary>
    /// <inheritdoc cref="Scores(ReadOnlySpan{double}, Span{double})" path="/remarks|/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Scores(CompactRow row, Span<double> destination)
    {
        Guard.Room(destination.Length, _labels.Length, nameof(destination));
        var reader = new Decoder(Code, Vote, destination, [], null);
        Score(row, AnswerLength, 2 * _labels.Length, ref reader);
    }

    /// <summary>
    /// Writes one row's probability for each class, in the order of <see cref="Labels"/>. Allocates nothing.
    /// </summary>
    /// <inheritdoc cref="Probabilities(ReadOnlySpan{double}, Span{double})" path="/remarks|/exception"/>
    [MethodImpl(Jit.Loop)]
    public void Probabilities(CompactRow row, Span<double> destination)
    {
        Guard.Room(destination.Length, _labels.Length, nameof(destination));
        Calibration calibration = RequiredCalibration;
        var reader = new Calibrator(Code, calibration, destination);
        Score(row, AnswerLength, calibration.SpareLength(Code), ref reader);
    }

    /// <summary>
    /// A new array with the label of each row. Columns are found by name, and any others are skipped.
    /// </summary>
    /// <exception cref="ArgumentException">A column is absent, or of another kind.</exception>
    /// <exception cref="InvalidOperationException">The model has no schema.</exception>
    public int[] Predict(Table table) => Array.ConvertAll(BestPlaces(Bind(table)), place => _labels[place]);

    /// <summary>A new array with the name of each row's class.</summary>
    /// <inheritdoc cref="Predict(Table)" path="/exception"/>
    public string[] PredictNames(Table table) => Array.ConvertAll(BestPlaces(Bind(table)), place => _names[place]);

    /// <summary>A new array with one score per class for each row, row after row.</summary>
    /// <inheritdoc cref="Predict(Table)" path="/exception"/>
    public double[] Scores(Table table) => Scores(Bind(table));

    /// <summary>A new array with one probability per class for each row, row after row.</summary>
    /// <inheritdoc cref="Predict(Table)" path="/exception"/>
    public double[] Probabilities(Table table) => Probabilities(Bind(table));

    /// <summary>For each row, the place of its class in <see cref="Labels"/>.</summary>
    internal int[] BestPlaces(Dataset data)
    {
        int[] places = new int[data.Count];
        var reader = new Decoder(Code, Vote, [], places, null);
        Score(data, AnswerLength, 2 * _labels.Length, ref reader);
        return places;
    }

    internal double[] Scores(Dataset data)
    {
        double[] scores = new double[Guard.ArrayLength(data.Count, _labels.Length)];
        var reader = new Decoder(Code, Vote, scores, [], null);
        Score(data, AnswerLength, 2 * _labels.Length, ref reader);
        return scores;
    }

    internal double[] Probabilities(Dataset data)
    {
        double[] probabilities = new double[Guard.ArrayLength(data.Count, _labels.Length)];
        Calibration calibration = RequiredCalibration;
        var reader = new Calibrator(Code, calibration, probabilities);
        Score(data, AnswerLength, calibration.SpareLength(Code), ref reader);
        return probabilities;
    }

    private protected override void Exercise(CompactRow row)
    {
        double[] results = new double[_labels.Length];
        _ = (Predict(row), PredictName(row));
        Scores(row, results);
        if (HasProbabilities)
            Probabilities(row, results);
    }

    [MethodImpl(Jit.Inline)]
    private int Best(CompactRow row) =>
        _labels.Length == 2 && TryOneOutput(row, out double margin) && margin != 0 ? Side(margin) : BestChecked(row);

    [MethodImpl(Jit.Loop)]
    private int BestChecked(CompactRow row)
    {
        int best = 0;
        var reader = new Decoder(Code, Vote, [], new Span<int>(ref best), null);
        Score(row, AnswerLength, 2 * _labels.Length, ref reader);
        return best;
    }
}
