using System.Reflection;

namespace FastKernelCore.Reproduce;

/// <summary>One table that can be asked for by name.</summary>
internal sealed record Table(string Name, string Title, Func<DataFolder, Sheet> Run)
{
    public static IReadOnlyList<Table> All() =>
    [
        .. from type in typeof(Table).Assembly.GetTypes()
           from method in type.GetMethods(BindingFlags.Static | BindingFlags.Public)
           let table = method.GetCustomAttribute<TableAttribute>()
           where table is not null
           orderby table.Name
           select new Table(table.Name, table.Title, method.CreateDelegate<Func<DataFolder, Sheet>>()),
    ];
}
