using System.Globalization;
using System.Text.RegularExpressions;

namespace FastKernelCore.Hosting.Tests;

/// <summary>
/// Runs in a process whose heap is capped: asks each kind of fit for too much, and then for what it advises.
/// </summary>
internal static partial class CappedFits
{
    private const int Features = 12, TooMany = 20_000;

    private static readonly Kernel Narrow = Kernel.Gaussian(2);
    private static readonly LsSvmOptions Given = new() { Kernel = Narrow, Cost = 10, Selector = Selectors.Random() };
    private static readonly ProjectionOptions Projected = new() { Kernel = Narrow };

    /// <summary>Fits by a table and a size. One that takes no size must pick its own.</summary>
    private static readonly Dictionary<string, Func<HardTable, int, Model>> Routes = new()
    {
        ["direct"] = (table, size) => table.Regress(Given with { Centers = size, Solver = Solver.Direct }),
        ["cg"] = (table, size) => table.Regress(Given with { Centers = size, Solver = Solver.ConjugateGradients }),
        ["tuned"] = (table, size) => table.Regress(Given with { Centers = size, Cost = null }),
        ["folds"] = (table, size) => table.Regress(Given with { Centers = size, Cost = null, Folds = 3 }),
        ["pairs"] = (table, size) =>
            LsSvm.Classify(table.Rows, table.Labels(6), Given with { Centers = size, Cost = null }),
        ["streamed"] = (table, size) => LsSvm.Regress(table, Given with { Centers = size, Cost = null }),
        ["exact"] = (table, size) =>
            table.First(size).Regress(Given with { Method = LsSvmMethod.Exact, Selector = null }),
        ["nystrom"] = (table, size) => KernelPca.Nystrom(table.Rows, Projected with { Centers = size }),
        ["components"] = (table, size) =>
            KernelPca.Nystrom(table.Rows, Projected with { Centers = size, Components = size / 20 }),
        ["greedy"] = (table, size) => KernelPca.Greedy(table.Rows, Projected with { Centers = size }),
        ["sparse"] = (table, size) =>
            KernelPca.Sparse(table.Rows, Projected with { Centers = size, Selector = Selectors.Random() }),
        ["kpca"] = (table, size) => KernelPca.Exact(table.First(size).Rows, Projected),
        ["quick"] = (table, size) => table.Regress(new() { Centers = size, Effort = Effort.Quick }),
        ["default-classes"] = (table, _) => LsSvm.Classify(table.Rows, table.Labels(3)),
        ["default-train"] = (table, _) => table.Regress(new() { Learn = Learning.All }),
        ["default-greedy"] = (table, _) => KernelPca.Greedy(table.Rows, new() { Kernel = Kernel.Gaussian(1) }),
        ["default-rskpca"] = (table, _) => KernelPca.ReducedSet(table.Rows, Projected),
    };

    public static IEnumerable<string> Names => Routes.Keys;

    /// <summary>Prints for each route its centers, and what its report says of memory.</summary>
    /// <param name="rows">Those of the table.</param>
    /// <param name="hostShare">The share of the cap that the host holds already.</param>
    /// <param name="names">The routes; none for all.</param>
    public static void Run(int rows, double hostShare, string[] names)
    {
        long cap = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        byte[] hostsOwn = new byte[(long)(hostShare * cap)];
        foreach (string name in names is [] ? Names : names)
        {
            // A stream must be longer than its sample.
            var table = HardTable.Draw(name == "streamed" ? 52_000 : rows, name == "streamed" ? 4 : Features);
            Model model;
            try
            {
                model = Routes[name](table, TooMany);
            }
            catch (InsufficientMemoryException refusal) when (Advice().IsMatch(refusal.Message))
            {
                string advised = Advice().Match(refusal.Message).Groups[1].Value;
                model = Routes[name](table, int.Parse(advised, CultureInfo.InvariantCulture));
            }
            string? note = model.Report.Notes.FirstOrDefault(text => text.Contains("memory"));
            Console.WriteLine($"{name}={model.Centers} {note}");
        }
        GC.KeepAlive(hostsOwn);
    }

    [GeneratedRegex(@"Up to (\d+) (centers|rows) would fit")]
    private static partial Regex Advice();
}
