namespace FastKernelCore;

/// <summary>What kind a <see cref="Loss"/> is of.</summary>
internal static class LossTraits
{
    /// <summary>Whether it resists wild targets.</summary>
    public static bool IsRobust(this Loss loss) => loss is Loss.Absolute or Loss.Huber;

    /// <summary>Whether the model's output is the log of the mean. Only the default fit has such losses.</summary>
    public static bool HasLogLink(this Loss loss) => loss is Loss.Poisson or Loss.Gamma or Loss.Tweedie;
}
