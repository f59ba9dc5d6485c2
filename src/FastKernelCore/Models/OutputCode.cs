using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>
/// What each output is fitted to, and how outputs become class scores. Two classes always have one output.
/// </summary>
internal readonly record struct OutputCode(Coding Coding, int Classes)
{
    /// <summary>Whether each output sees only two classes' rows.</summary>
    public bool IsPairwise => Coding == Coding.OneVersusOne && Classes > 2;

    public int Outputs => Coding switch
    {
        _ when Classes == 2 => 1,
        Coding.OneVersusOne => checked(Classes * (Classes - 1) / 2),
        Coding.OneVersusRest => Classes,
        _ => BitOperations.Log2((uint)Classes - 1) + 1,
    };

    /// <summary>The pairs in the order of the outputs. An output is positive for its second class.</summary>
    public (int First, int Second)[] Pairs()
    {
        int classes = Classes;
        return
        [
            .. from first in Enumerable.Range(0, classes)
               from second in Enumerable.Range(first + 1, classes - first - 1)
               select (first, second),
        ];
    }

    /// <summary>The place in <see cref="Pairs"/> of two different classes, given in either order.</summary>
    [MethodImpl(Jit.Inline)]
    public int PairOf(int one, int other)
    {
        int first = Math.Min(one, other), second = Math.Max(one, other);
        return first * (2 * Classes - first - 1) / 2 + second - first - 1;
    }

    /// <summary>±1, for a code that is not pairwise.</summary>
    [MethodImpl(Jit.Inline)]
    public double Target(int @class, int output)
    {
        bool hasOwnOutput = Coding == Coding.OneVersusRest && Classes > 2;
        bool isPositive = hasOwnOutput ? @class == output : (@class >> output & 1) == 1;
        return isPositive ? 1 : -1;
    }

    /// <summary>One score per class; <paramref name="spare"/> has room for as many.</summary>
    [MethodImpl(Jit.Hot)]
    public void Decode(ReadOnlySpan<double> outputs, Span<double> scores, Span<double> spare)
    {
        if (Classes == 2)
        {
            double output = outputs[0];
            scores[0] = -output;
            scores[1] = output;
        }
        else if (Coding == Coding.OneVersusRest)
        {
            outputs[..Classes].CopyTo(scores);
        }
        else if (Coding == Coding.OneVersusOne)
        {
            Vote(outputs, scores[..Classes], spare[..Classes]);
        }
        else
        {
            int bits = Outputs;
            for (int c = 0; c < Classes; c++)
            {
                scores[c] = 0;
                for (int bit = 0; bit < bits; bit++)
                    scores[c] += Target(c, bit) * outputs[bit];
            }
        }
    }

    /// <summary>The values that <see cref="Margins(Matrix)"/> gives.</summary>
    public int MarginCount => Classes == 2 ? 1 : Classes;

    /// <summary>
    /// How far each class leads, as a smooth number; under one-versus-one, its closest duel. Two classes have one.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Margins(ReadOnlySpan<double> outputs, Span<double> margins)
    {
        if (Classes == 2)
        {
            margins[0] = outputs[0];
            return;
        }
        if (!IsPairwise)
        {
            Decode(outputs, margins, []);
            return;
        }
        margins[..Classes].Fill(double.MaxValue);
        for (int a = 0, pair = 0; a < Classes; a++)
        {
            for (int b = a + 1; b < Classes; b++, pair++)
            {
                margins[a] = double.MinNative(margins[a], -outputs[pair]);
                margins[b] = double.MinNative(margins[b], outputs[pair]);
            }
        }
    }

    /// <summary>The same for each row of a matrix.</summary>
    public Matrix Margins(Matrix outputs)
    {
        var margins = new Matrix(outputs.Rows, MarginCount);
        for (int i = 0; i < outputs.Rows; i++)
            Margins(outputs.Row(i), margins.Row(i));
        return margins;
    }

    // The summed margins, squeezed into (−⅓, ⅓), break ties between votes and can never outweigh one.
    [MethodImpl(Jit.Hot)]
    private static void Vote(ReadOnlySpan<double> outputs, Span<double> votes, Span<double> margins)
    {
        votes.Clear();
        margins.Clear();
        for (int a = 0, pair = 0; a < votes.Length; a++)
        {
            double own = votes[a], margin = margins[a];
            for (int b = a + 1; b < votes.Length; b++)
            {
                double output = outputs[pair++];
                int second = output > 0 ? 1 : 0;
                votes[b] += second;
                margins[b] += output;
                own += 1 - second;
                margin -= output;
            }
            votes[a] = own + margin / (3 * (Math.Abs(margin) + 1));
        }
    }
}
