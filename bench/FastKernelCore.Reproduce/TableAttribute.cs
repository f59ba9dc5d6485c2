namespace FastKernelCore.Reproduce;

/// <summary>Registers a method <c>static Sheet Name(DataFolder data)</c> as a table.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class TableAttribute(string name, string title) : Attribute
{
    public string Name { get; } = name;

    public string Title { get; } = title;
}
