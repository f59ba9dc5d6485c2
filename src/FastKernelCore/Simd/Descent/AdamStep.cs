namespace FastKernelCore;

/// <summary>The sizes of one step of Adam.</summary>
/// <param name="Rate">The learning rate, corrected for the first moment's start at 0.</param>
/// <param name="Decay">The share of each parameter that the step takes away.</param>
/// <param name="SquareCorrection">The factor that corrects the second moment for its start at 0.</param>
/// <param name="AverageShare">How far the running average moves towards the new parameters.</param>
internal readonly record struct AdamStep(float Rate, float Decay, float SquareCorrection, float AverageShare)
{
    /// <summary>The share of each moment that a step keeps.</summary>
    public const float FirstMemory = 0.9f, SecondMemory = 0.98f;
}
