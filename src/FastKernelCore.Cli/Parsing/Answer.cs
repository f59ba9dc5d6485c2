namespace FastKernelCore.Cli;

/// <summary>The value of an option such as --header yes. The parser lets a bool take only true and false.</summary>
internal readonly record struct Answer(bool Yes);
