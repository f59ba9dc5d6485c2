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
        float[] weights = judged.Targets.Weights;
        double LossOf(int row) => judged.Objective.Value(AnswersOf(_heldOut, row), judged.Targets.Row(row));
        double totalWeight = heldOutRows.Sum(row => (double)weights[row]);
        _heldOutLoss = heldOutRows.Sum(row => weights[row] * LossOf(row)) / totalWeight;
    }

    private int Width => _teacher.Outputs;

    /// <summary>The student's loss against the teacher, over the teacher's own on held-out rows.</summary>
    public double MissOf(Expansion student) => MissOf(OutputsOf(student));

    /// <summary>The loss that a student with this miss should have on new rows, over that of a guess.</summary>
    public double ExpectedLossShare(double miss) =>
        (_heldOutLoss + miss * (_heldOutLoss + _settings.LossFloor * _guessLoss)) / _guessLoss;

    /// <summary>
    /// Without as many of its weakest terms as hardly add to its miss. Each saves time for every row.
    /// </summary>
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

    /// <summary>The teacher's held-out outputs, made true of the student.</summary>
    /// <remarks>
    /// They come from single folds, which stray from the teacher too. If the student strays further, each output is
    /// moved by the excess, as seen on a checked row with like outputs. If it strays less, a regression's errors shrink
    /// to suit.
    /// </remarks>
    [MethodImpl(Jit.Hot)]
    public HeldOutOutputs HeldOutOf(Expansion student, int seed)
    {
        float[] own = OutputsOf(student);
        double miss = MissOf(own);
        double foldMiss = (MissOfFold(0) + MissOfFold(1)) / 2;
        double missShare = miss > foldMiss ? Math.Sqrt(1 - foldMiss / miss) : 0;
        bool shrinks = _teacher.Goal.Objective is SquaredLoss && !_teacher.StudentGoal.Scale!.IsLog;
        double errorShare = shrinks ? Math.Sqrt(1 - Math.Clamp(foldMiss - miss, 0, _settings.MaxAveragingGain)) : 1;

        int[] rows = _teacher.Committee.HeldOutRows;
        var moved = new Matrix(rows.Length, Width);
        var random = new SeededRandom(seed);
        for (int i = 0; i < rows.Length; i++)
        {
            int like = MostLike(AnswersOf(_heldOut, rows[i]), ref random);
            for (int output = 0; output < Width; output++)
            {
                double difference = own[like * Width + output] - _outputs[_rows[like] * Width + output];
                moved[i, output] = _heldOut[rows[i] * Width + output] + missShare * difference;
            }
            ReadOnlySpan<float> answers = _teacher.Goal.Targets.Row(rows[i]);
            for (int output = 0; output < _teacher.Answers && shrinks; output++)
                moved[i, output] = double.Lerp(answers[output], moved[i, output], errorShare);
        }
        return new HeldOutOutputs(rows, moved);
    }

    private double MissOfFold(int fold) => MissOf(_teacher.OutputsOfFold(fold, _rows, _problem.Mix!));

    [MethodImpl(Jit.Hot)]
    private double MissOf(float[] outputs)
    {
        double loss = 0, total = 1e-300;
        for (int i = 0; i < _rows.Length; i++)
        {
            float weight = _problem.Targets.Weights[_rows[i]];
            loss += weight * _problem.Objective.Value(outputs.AsSpan(i * Width, Width), _problem.Targets.Row(_rows[i]));
            total += weight;
        }
        return loss / total / (_heldOutLoss + _settings.LossFloor * _guessLoss);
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
