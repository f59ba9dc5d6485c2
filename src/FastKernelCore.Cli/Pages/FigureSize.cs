namespace FastKernelCore.Cli;

/// <summary>How wide a page draws a picture. Each is a class of its style sheet.</summary>
internal enum FigureSize
{
    Large,
    Medium,
    Small,
}
