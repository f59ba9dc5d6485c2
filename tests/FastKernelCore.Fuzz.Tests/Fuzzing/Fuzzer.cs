using System.Text.RegularExpressions;

namespace FastKernelCore.Fuzz.Tests;

/// <summary>Feeds one reader damaged files. One that gets an answer of a new kind is kept, to be damaged further.</summary>
/// <param name="target">The format.</param>
/// <param name="path">Each input is written here first, so it is still there if it ends the process.</param>
/// <param name="seed">Fixes every input.</param>
internal sealed partial class Fuzzer(Target target, string path, int seed)
{
    private const int MostKept = 2000;

    private readonly Random _random = new(seed);
    private readonly List<byte[]> _inputs = [.. target.Samples];
    private readonly HashSet<string> _answers = [];

    public int Tried { get; private set; }

    public int Accepted { get; private set; }

    public int KindsOfAnswer => _answers.Count;

    /// <summary>The options with which the last input was read.</summary>
    public int Variant { get; private set; }

    /// <summary>Tries one input, and throws what the reader should not have thrown.</summary>
    public void Step()
    {
        byte[] parent = _random.Pick<byte[]>(_random.Next(2) == 0 ? target.Samples : _inputs);
        byte[] input = target.Damage(parent, _random.Pick(_inputs), _random);
        (Variant, Tried) = (_random.Next(Readers.Variants), Tried + 1);

        // Overwritten in place: some file systems flush a file that was first emptied.
        using (FileStream file = File.OpenWrite(path))
        {
            file.Write(input);
            file.SetLength(input.Length);
        }
        string answer = target.Read(path, Variant);
        Accepted += answer == Readers.Accepted ? 1 : 0;
        bool isNew = _answers.Add(Particulars().Replace(answer, ""));
        if (target.DamagesAgain && _inputs.Count < MostKept && input.Length < 4096
            && (isNew || (answer == Readers.Accepted && _random.Next(20) == 0)))
        {
            _inputs.Add(input);
        }
    }

    [GeneratedRegex(@"'.*'|\d+", RegexOptions.Singleline)]
    private static partial Regex Particulars();
}
