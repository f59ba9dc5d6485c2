using OxyPlot;

namespace FastKernelCore.Benchmarks;

internal static class Charts
{
    public static void Save(PlotModel plot, string path, int width, int height)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using FileStream file = File.Create(path);
        var exporter = new SvgExporter { Width = width, Height = height, UseVerticalTextAlignmentWorkaround = true };
        exporter.Export(plot, file);
    }
}
