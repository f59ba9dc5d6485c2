using System.Text.RegularExpressions;

namespace FastKernelCore.Fuzz.Tests;

/// <summary>Feeds one reader damaged files. One that gets a new kind of answer is kept, and damaged further.</summary>
/// <param name="target">The format.</param>
/// <param name="path">Each input is written here first, so it is still there if it ends the process.</param>
/// <param name="seed">Fixes every input.</param>
internal sealed partial class Fuzzer(Target target, string path, int seed)
{
    private const int MaxKept = 2000, MaxKeptBytes = 4096;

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
        Variant = _random.Next(Readers.Variants);
        Tried++;

        // Overwritten in place: some file systems flush a file that was first emptied.
        using (FileStream file = File.OpenWrite(path))
        {
            file.Write(input);
            file.SetLength(input.Length);
        }
        string answer = target.Read(path, Variant);
        bool isAccepted = answer == Readers.Accepted;
        if (isAccepted)
            Accepted++;
        bool isNew = _answers.Add(Particulars().Replace(answer, ""));
        bool mayKeep = target.DamagesAgain && _inputs.Count < MaxKept && input.Length < MaxKeptBytes;
        if (mayKeep && (isNew || (isAccepted && _random.Next(20) == 0)))
        {
            _inputs.Add(input);
        }
    }

    /// <summary>The quotes and numbers in which answers of one kind differ.</summary>
    [GeneratedRegex(@"'.*'|\d+", RegexOptions.Singleline)]
    private static partial Regex Particulars();
}
