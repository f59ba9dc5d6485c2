namespace FastKernelCore.Cli;

/// <summary>One cell of a table. <paramref name="Shade"/>, from 0 to 1, tints it.</summary>
internal readonly record struct Cell(string Text, bool Strong = false, double Shade = 0)
{
    public static implicit operator Cell(string text) => new(text);
}
