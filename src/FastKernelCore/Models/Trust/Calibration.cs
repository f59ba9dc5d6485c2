namespace FastKernelCore;

/// <summary>Turns a classifier's outputs into probabilities.</summary>
internal abstract class Calibration
{
    /// <summary>The doubles of scratch room that <see cref="Apply"/> needs.</summary>
    public abstract int SpareLength(OutputCode code);

    /// <summary>Allocates nothing.</summary>
    public abstract void Apply(
        OutputCode code, ReadOnlySpan<double> outputs, Span<double> probabilities, Span<double> spare);

    public abstract void Put(TensorFile file);

    /// <summary>Null if the file has none.</summary>
    public static Calibration? Get(TensorFile file, OutputCode code)
    {
        Calibration? calibration = MarginCalibration.Read(file, code);
        calibration ??= PairwiseCalibration.Read(file, code);
        return calibration ?? StepCalibration.Read(file, code);
    }
}
