using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// LIBSVM's vote, which follows its own order of the classes: a decision value of 0 goes to the later class of its
/// pair, and a tie in votes to the earliest.
/// </summary>
/// <param name="ranks">Each class's place in that order.</param>
internal sealed class OrderedVote(int[] ranks)
{
    public int[] Ranks => ranks;

    /// <summary>Null if the file has none.</summary>
    public static OrderedVote? Read(TensorFile file, OutputCode code)
    {
        if (!file.Tensors.TryGetValue("class_ranks", out Matrix? stored))
            return null;
        IEnumerable<double> allRanks = Enumerable.Range(0, code.Classes).Select(rank => (double)rank);
        bool isOrder = stored.Values.Order().SequenceEqual(allRanks);
        StoredFields.Require(isOrder && code.Coding == Coding.OneVersusOne, "class_ranks");
        return new([.. stored.Values.Select(rank => (int)rank)]);
    }

    public void Put(TensorFile file)
    {
        file.Needs(version: 2);
        file.PutRow("class_ranks", [.. ranks.Select(rank => (double)rank)]);
    }

    /// <summary>What a class's votes are raised by: less than ⅓, and most for the earliest.</summary>
    public double Bonus(int @class) => (ranks.Length - 1 - ranks[@class]) / (3.0 * ranks.Length);

    [MethodImpl(Jit.Hot)]
    public void Decode(ReadOnlySpan<double> outputs, Span<double> scores)
    {
        if (ranks.Length == 2)
        {
            double output = outputs[0];
            bool secondWinsDraw = output == 0 && ranks[1] > ranks[0];
            scores[0] = -output;
            scores[1] = secondWinsDraw ? double.Epsilon : output;
            return;
        }
        scores.Clear();
        for (int a = 0, pair = 0; a < ranks.Length; a++)
        {
            for (int b = a + 1; b < ranks.Length; b++, pair++)
            {
                bool secondWins = outputs[pair] > 0 || (outputs[pair] == 0 && ranks[b] > ranks[a]);
                scores[secondWins ? b : a]++;
            }
            scores[a] += Bonus(a);
        }
    }
}
