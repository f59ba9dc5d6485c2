namespace FastKernelCore;

/// <summary>
/// The evidence search as a member. It learns a metric with exact solves, so it is strong where rows are few, and where
/// columns matter only together.
/// </summary>
internal sealed class EvidenceMember(DenseView view, Model model, MarginCalibration? calibration) : IPredictor
{
    /// <summary>Its outputs are logits, or on the targets' own scale. Null if it finds nothing to validate.</summary>
    /// <param name="view">The rows.</param>
    /// <param name="answers">Their labels or targets, weights and groups.</param>
    /// <param name="options">Of the search.</param>
    /// <param name="settings">Its constants.</param>
    /// <param name="run">The fit.</param>
    public static Member? Fit(
        DenseView view, RowBatch answers, LsSvmOptions options, EvidenceSettings settings, FitRun run)
    {
        int count = answers.Rows.Count;
        TrainingData data = Preparation.Of(answers, options, run);
        FitChoice choice = LearnedChoice.Choose(data, options, settings, run);
        if (choice.HeldOut is not { } held)
            return null;
        SolvedFit solved = Solving.Run(choice, options, run);
        Model model = solved.ToModel(data.Encoding, choice.Data.Map, new FitReport());
        MarginCalibration? calibration = model is Classifier ? CalibrationFit.Of(held, run.Seed) : null;
        var member = new EvidenceMember(view, model, calibration);

        int width = model.AnswerLength;
        float[] heldOut = new float[count * width];
        Array.Fill(heldOut, float.NaN);
        for (int i = 0; i < held.Set.Count; i++)
        {
            Span<float> own = heldOut.AsSpan(held.Set.Numbers[i] * width, width);
            own.Clear();

            // A regression was fitted about its targets' means.
            Vectors.AddScaled<double>(held.Outputs.Row(i)[..data.Encoding.Origins.Length], 1, data.Encoding.Origins);
            member.Add(held.Outputs.Row(i), 1, own);
        }
        return new Member("evidence", [member], heldOut);
    }

    public void AddOutputs(ReadOnlySpan<int> rows, RowMix? mix, float factor, Span<float> sums)
    {
        var outputs = new Matrix(rows.Length, model.AnswerLength);
        model.Answer(view.Gather(rows, mix).Values.Span, outputs.Values);
        for (int i = 0; i < rows.Length; i++)
            Add(outputs.Row(i), factor, sums.Slice(i * outputs.Columns, outputs.Columns));
    }

    private void Add(ReadOnlySpan<double> outputs, float factor, Span<float> sums)
    {
        for (int output = 0; output < sums.Length; output++)
            sums[output] += factor * (float)(calibration?.Logit(outputs[output], output) ?? outputs[output]);
    }
}
