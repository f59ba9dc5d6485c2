namespace FastKernelCore.Tests;

public class CommitteeTests
{
    private const int Count = 400;
    private static readonly int[] Rows = [.. Enumerable.Range(0, Count)];
    private static readonly float[] Ones = [.. Rows.Select(_ => 1f)];
    private static readonly FoldPlan Folds = new([.. Rows.Select(row => row % 5)], 5);

    [Fact]
    public void Cross_validation_keeps_the_best_epoch_and_never_trains_on_a_held_out_row()
    {
        Goal goal = GoalOf(new float[Count]);
        List<Parabola> fits = [];
        IFoldFit Start(int fold, int[] training, int[] heldOut)
        {
            Assert.Equal(Rows, training.Concat(heldOut).Order());
            fits.Add(new Parabola(heldOut));
            return fits[^1];
        }

        Member member = new CrossValidator(Folds, new FitSettings(), Workers.Single)
            .Fit("test", Start, goal, maxEpochs: 100);
        Assert.Equal(Parabola.BestEpoch, member.Epochs);
        Assert.Equal(Rows.Select(row => (float)row), member.HeldOut);
        Assert.Equal(5, fits.Count);
        Assert.All(fits, fit => Assert.Equal((Parabola.BestEpoch, true), (fit.Kept, fit.Epochs < 20)));
    }

    [Fact]
    public void Members_with_opposite_errors_share_the_weight_and_a_poor_one_gets_none()
    {
        float[] errors = Generate.Single(Generate.Normal(Count, 1));
        Member Of(float[] outputs) => new("test", [], outputs);
        Member[] members = [Of(errors), Of([.. errors.Select(error => -error)]), Of([.. Rows.Select(_ => 9f)])];
        var committee = Committee.Of(members, GoalOf(new float[Count]), picks: 10, Workers.Single);
        Assert.Equal([0.5, 0.5, 0], committee.Weights);
        Assert.All(committee.HeldOut, output => Assert.Equal(0, output, 1e-6));
    }

    [Fact]
    public void Trees_learn_steps_and_gaps_and_give_the_same_outputs_later()
    {
        double[] values = [.. Rows.Select(row => row % 7 == 0 ? double.NaN : row % 11)];
        Goal goal = GoalOf([.. values.Select(value => double.IsNaN(value) ? -2f : value / 11 > 0.5 ? 1 : 0)]);
        using var run = new FitRun(new LsSvmOptions(), default);
        var fits = new MemberFits([new Term(0, TermKind.Curve, values)], Folds, new FitSettings(), run);
        Member member = fits.Boost(new TreeRecipe(), goal);
        Check.Close([.. goal.Targets.Values], [.. member.HeldOut], 0.01);

        int[] heldOut = Folds.HeldOut(2);
        float[] again = new float[heldOut.Length];
        member.Folds[2].AddOutputs(heldOut, null, 1, again);
        Check.Close([.. heldOut.Select(row => member.HeldOut[row])], [.. again], 1e-5);
    }

    private static Goal GoalOf(float[] targets) => new(new SquaredLoss(1), new Targets(targets, 1, Ones), null);

    /// <summary>Its outputs are its rows' numbers, and larger before and after its best epoch.</summary>
    private sealed class Parabola(int[] rows) : IFoldFit, IPredictor
    {
        public const int BestEpoch = 6;

        public int Epochs { get; private set; }

        public int Kept { get; private set; }

        public void RunEpoch(Span<float> heldOutOutputs, CancellationToken cancellation)
        {
            Epochs++;
            for (int i = 0; i < rows.Length; i++)
                heldOutOutputs[i] = rows[i] + (Epochs - BestEpoch) * (Epochs - BestEpoch);
        }

        public void Keep() => Kept = Epochs;

        public IPredictor Best() => this;

        public void AddOutputs(ReadOnlySpan<int> rows, RowMix? mix, float factor, Span<float> sums) =>
            throw new NotSupportedException();
    }
}
