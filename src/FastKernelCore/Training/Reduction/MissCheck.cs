using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Holds a student against its teacher, on mixed rows that it has not seen.</summary>
internal sealed class MissCheck
{
    /// <summary>A held-out row takes the miss of the checked row that is most like it, of this many.</summary>
    private const int Candidates = 16;

    private readonly Teacher _teacher;
    private readonly Problem _problem;
    private readonly ReductionSettings _settings;
    private readonly int[] _rows;
    private readonly float[] _outputs, _heldOut;
    private readonly double _heldOutLoss, _guessLoss;

    /// <param name="teacher">The teacher.</param>
    /// <param name="problem">What the student learns.</param>
    /// <param name="outputs">The teacher's, of all real and mixed rows.</param>
    /// <param name="rows">The mixed rows that the student does not learn from.</param>
    /// <param name="settings">The constants.</param>
    public MissCheck(Teacher teacher, Problem problem, float[] outputs, int[] rows, ReductionSettings settings)
    {
        _teacher = teacher;
        _problem = problem;
        _settings = settings;
        _rows = rows;
        _outputs = outputs;
        _heldOut = teacher.HeldOut();

        Goal goal = teacher.StudentGoal with { Objective = teacher.StudentGoal.Objective.ForCopying };
        int[] heldOutRows = teacher.Committee.HeldOutRows;
        bool isRobust = teacher.Goal.Objective is HuberLoss;
        Goal judged = isRobust ? teacher.Goal : goal;
        _guessLoss = judged.GuessLoss(heldOutRows);
        _heldOutLoss = heldOutRows.Sum(row => judged.Targets.Weights[row] * judged.Objective.Value(AnswersOf(_heldOut, row), judged.Targets.Row(row)))
            / heldOutRows.Sum(row => (double)judged.Targets.Weights[row]);
    }

    private int Width => _teacher.Outputs;

    /// <summary>The student's loss against the teacher, over the teacher's own on held-out rows.</summary>
    [MethodImpl(Jit.Hot)]
    public double MissOf(Expansion student)
    {
        float[] outputs = OutputsOf(student);
        double loss = 0, total = 1e-300;
        for (int i = 0; i < _rows.Length; i++)
        {
            float weight = _problem.Targets.Weights[_rows[i]];
            loss += weight * _problem.Objective.Value(outputs.AsSpan(i * Width, Width), _problem.Targets.Row(_rows[i]));
            total += weight;
        }
        return loss / total / (_heldOutLoss + _settings.LossFloor * _guessLoss);
    }

    /// <summary>The loss that a student with this miss should have on new rows, over that of a guess.</summary>
    public double ExpectedLossShare(double miss) => (_heldOutLoss + miss * (_heldOutLoss + _settings.LossFloor * _guessLoss)) / _guessLoss;

    /// <summary>Without as many of its weakest terms as hardly add to its miss. Each saves time for every row.</summary>
    public Expansion Pruned(Expansion student)
    {
        int[] ranked = [.. student.Terms.OrderByDescending(student.VarianceOf)];
        Expansion Keeping(int count) => student with { Terms = [.. ranked[..count].Order()] };

        double bar = MissOf(student) + _settings.PruningMiss;
        int tooFew = 0, enough = ranked.Length;
        while (enough - tooFew > 1)
        {
            int middle = (tooFew + enough) / 2;
            if (MissOf(Keeping(middle)) <= bar)
                enough = middle;
            else
                tooFew = middle;
        }
        return Keeping(enough);
    }

    /// <summary>
    /// The teacher's held-out outputs, each moved by what the student misses on a checked row with like outputs. So the
    /// estimates that follow are true of the student.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public HeldOutOutputs HeldOutOf(Expansion student, int seed)
    {
        float[] own = OutputsOf(student);
        int[] rows = _teacher.Committee.HeldOutRows;
        var moved = new Matrix(rows.Length, Width);
        var random = new SeededRandom(seed);
        for (int i = 0; i < rows.Length; i++)
        {
            int like = MostLike(AnswersOf(_heldOut, rows[i]), ref random);
            for (int output = 0; output < Width; output++)
            {
                double miss = own[like * Width + output] - _outputs[_rows[like] * Width + output];
                moved[i, output] = _heldOut[rows[i] * Width + output] + _settings.StatedMissShare * miss;
            }
        }
        return new HeldOutOutputs(rows, moved);
    }

    [MethodImpl(Jit.Hot)]
    private int MostLike(ReadOnlySpan<float> answers, ref SeededRandom random)
    {
        int best = 0;
        float least = float.PositiveInfinity;
        for (int candidate = 0; candidate < Candidates; candidate++)
        {
            int place = random.Next(_rows.Length);
            ReadOnlySpan<float> other = AnswersOf(_outputs, _rows[place]);
            float distance = 0;
            for (int output = 0; output < answers.Length; output++)
                distance += Math.Abs(answers[output] - other[output]);
            if (distance < least)
            {
                least = distance;
                best = place;
            }
        }
        return best;
    }

    private ReadOnlySpan<float> AnswersOf(float[] outputs, int row) => outputs.AsSpan(row * Width, _teacher.Answers);

    private float[] OutputsOf(Expansion student)
    {
        float[] outputs = new float[_rows.Length * Width];
        student.AddOutputs(_rows, _problem.Mix, 1, outputs);
        return outputs;
    }
}
