using FastKernelCore.Reproduce;

IReadOnlyList<Table> known = Table.All();
string[] unknown = [.. args.Skip(1).Except(known.Select(table => table.Name))];
if (args.Length == 0 || !Directory.Exists(args[0]) || unknown.Length > 0)
{
    if (args.Length > 0)
    {
        Console.Error.WriteLine(
            Directory.Exists(args[0]) ? $"There is no table '{unknown[0]}'." : $"There is no folder '{args[0]}'.");
    }
    Console.Error.WriteLine("Usage: ./build.sh reproduce DATA_DIR [TABLE...]\n\nTables (all by default):");
    foreach (Table table in known)
        Console.Error.WriteLine($"  {table.Name,-18}{table.Title}");
    return 2;
}

var data = new DataFolder(args[0]);
List<string> faults = [];
IEnumerable<Table> named = args.Skip(1).Select(name => known.First(table => table.Name == name));
foreach (Table table in args.Length > 1 ? named : known)
{
    Console.WriteLine($"## {table.Name}: {table.Title}\n");
    try
    {
        Sheet sheet = table.Run(data);
        Console.WriteLine(sheet);
        faults.AddRange(sheet.Differences.Select(difference => $"{table.Name}: {difference}"));
    }
    catch (IOException exception)
    {
        faults.Add($"{table.Name} was not run: {exception.Message}");
    }
}
faults.ForEach(Console.Error.WriteLine);
return faults.Count == 0 ? 0 : 1;
