using System.Diagnostics;
using System.Text;

namespace FastKernelCore.Cli;

/// <summary>
/// The standard streams. Results go to one; messages, and a progress bar if a person watches, to the other.
/// </summary>
internal sealed class Terminal(Func<Stream> openInput, TextWriter output, TextWriter error, bool watched)
    : IProgress<FitProgress>, IDisposable
{
    private const int BarCells = 24, StageWidth = 24;
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(100);
    private readonly Lock _gate = new();
    private long _drawnAt;
    private int _drawnWidth;

    public TextWriter Output
    {
        get
        {
            ClearBar();
            return output;
        }
    }

    public static Terminal OfProcess()
    {
        StreamWriter output = Writer(Console.OpenStandardOutput());
        return new Terminal(Console.OpenStandardInput, output, Console.Error, watched: !Console.IsErrorRedirected);
    }

    /// <summary>Buffered UTF-8 without a byte-order mark. The stream stays open.</summary>
    public static StreamWriter Writer(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);

    /// <summary>Text from a file without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '·' : c));

    public Stream OpenInput() => openInput();

    public void Say(string line)
    {
        lock (_gate)
        {
            ClearBar();
            error.WriteLine(Printable(FlagNames.Translate(line)));
        }
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Say($"warning: {warning}");
    }

    public void Report(FitProgress value)
    {
        lock (_gate)
        {
            if (!watched || (_drawnWidth > 0 && Stopwatch.GetElapsedTime(_drawnAt) < RedrawInterval))
                return;
            string bar = new string('#', (int)(value.Fraction * BarCells)).PadRight(BarCells, '.');
            double percent = 100 * value.Fraction;
            string line = FormattableString.Invariant($"{value.Stage,-StageWidth} [{bar}] {percent,3:F0}%");
            _drawnAt = Stopwatch.GetTimestamp();
            _drawnWidth = Math.Max(_drawnWidth, line.Length);
            error.Write($"\r{line.PadRight(_drawnWidth)}");
        }
    }

    public void Dispose() => ClearBar();

    private void ClearBar()
    {
        lock (_gate)
        {
            if (_drawnWidth > 0)
                error.Write($"\r{new string(' ', _drawnWidth)}\r");
            _drawnWidth = 0;
        }
    }
}
