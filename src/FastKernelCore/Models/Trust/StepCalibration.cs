namespace FastKernelCore;

/// <summary>
/// The probabilities of LIBSVM's one-class model: that of an inlier rises by a tenth at each of ten marks.
/// </summary>
internal sealed class StepCalibration(double[] marks) : Calibration
{
    public const int Steps = 10;
    public const double MinProbability = 0.001;

    public double[] Marks => marks;

    public static StepCalibration? Read(TensorFile file, OutputCode code)
    {
        if (!file.Tensors.TryGetValue("density_marks", out Matrix? stored))
            return null;
        StoredFields.Require(code.Classes == 2 && stored.Values.Length == Steps, "density_marks");
        return new(stored.Values);
    }

    public override int SpareLength(OutputCode code) => 0;

    public override void Apply(
        OutputCode code, ReadOnlySpan<double> outputs, Span<double> probabilities, Span<double> spare)
    {
        double passed = 0;
        foreach (double mark in marks)
            passed += outputs[0] >= mark ? 1 : 0;
        probabilities[1] = Math.Clamp(passed / Steps, MinProbability, 1 - MinProbability);
        probabilities[0] = 1 - probabilities[1];
    }

    public override void Put(TensorFile file) => file.PutRow("density_marks", marks);
}
