namespace FastKernelCore;

/// <summary>One way to fit a small expansion by gradient descent. A committee gains by unlike ones.</summary>
internal sealed record Recipe
{
    public required string Name { get; init; }

    public int Centers { get; init; } = 64;

    /// <summary>The length of each column's vectors: a multiple of 16.</summary>
    public int Dimensions { get; init; } = 16;

    /// <inheritdoc cref="BasisOptions.Segments"/>
    public int Segments { get; init; } = 20;

    /// <inheritdoc cref="BasisOptions.StepScale"/>
    public float StepScale { get; init; } = 0.7f;

    /// <inheritdoc cref="BasisOptions.LevelScale"/>
    public float LevelScale { get; init; } = 1.2f;

    /// <summary>A term's gate starts at this power of what the term explains alone.</summary>
    public float Screening { get; init; } = 1;

    /// <summary>
    /// Whether it sees nothing but the linear scores of a wide table, whose single columns may only distract it.
    /// </summary>
    public bool IsLinear { get; init; }

    /// <summary>The points' first distance from 0, in widths of the kernel.</summary>
    public float StartSpread { get; init; } = 3;

    /// <summary>Adam's learning rate. The next five are factors on it.</summary>
    public float Rate { get; init; } = 0.04f;

    public float VectorRate { get; init; } = 0.25f;

    public float GateRate { get; init; } = 2;

    public float CenterRate { get; init; } = 0.5f;

    public float CoefficientRate { get; init; } = 2;

    public float BiasRate { get; init; } = 0.3f;

    public float SlopeRate { get; init; } = 0.03f;

    /// <summary>Weight decay on the vectors, for each unit of the learning rate.</summary>
    public float VectorDecay { get; init; } = 0.02f;

    /// <summary>The same on the coefficients.</summary>
    public float CoefficientDecay { get; init; } = 0.02f;

    /// <summary>The L1 penalty on gates, which switches idle terms off.</summary>
    public float GatePenalty { get; init; } = 0.05f;

    /// <summary>At 0 a term's vectors get no gradient, so a gate that an early step has shut may stay shut.</summary>
    public float MinGate { get; init; }

    /// <summary>The group lasso on vectors, which leaves few steps in a curve.</summary>
    public float StepPenalty { get; init; }

    /// <summary>The running average of the parameters spans about the last 1 / this of the steps.</summary>
    public float Averaging { get; init; } = 5;

    /// <summary>Its share of the most steps that a descent may take.</summary>
    public double StepShare { get; init; } = 1;

    /// <summary>The blocks of 64 rows in a step.</summary>
    public int Blocks { get; init; } = 2;

    /// <summary>The steps over which the learning rate rises from 0.</summary>
    public int WarmUpSteps { get; init; } = 20;
}
