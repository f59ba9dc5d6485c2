namespace FastKernelCore.Cli;

/// <summary>A picture in SVG, with its caption.</summary>
internal sealed record Figure(string Caption, string Svg);
