namespace FastKernelCore.Fuzz.Tests;

/// <summary>Changes to a table that must leave a model's answers as they were, or change them in a known way.</summary>
public class InvarianceTests
{
    private static readonly Gen<int> Seeds = Gen.Int[0, 9999];
    private static readonly Gen<double> Shifts = Gen.Double[-1e4, 1e4];
    private static readonly Gen<double> Units = Gen.Double[-9, 9].Select(power => Math.Pow(10, power));

    private static readonly Gen<LsSvmOptions> Fixed = Gen.Select(
        Gen.OneOf(Kernel.Gaussian(1.5), Kernel.Laplacian(2), Kernel.Polynomial(2), Kernel.Linear),
        Gen.OneOf(0.1, 3, 100),
        (kernel, cost) => new LsSvmOptions { Kernel = kernel, Cost = cost, Method = LsSvmMethod.Exact });

    [Fact]
    public void The_order_of_rows_does_not_change_an_LS_SVM_on_the_same_centers() =>
        Gen.Select(Table.Any, Fixed, Seeds, Gen.Bool, Gen.Enum<Coding>()).Hold(drawn =>
        {
            (Table table, LsSvmOptions options, int seed, bool exact, Coding coding) = drawn;
            options = options with { Coding = coding };
            if (!exact)
            {
                Selector firstRows = Selectors.Given(table.Rows().Slice(0, 5));
                options = options with { Method = LsSvmMethod.FixedSize, Selector = firstRows };
            }
            int[] order = Shuffled(table.Count, seed);
            int[] labels = table.Labels();
            int[] shuffledLabels = [.. order.Select(row => labels[row])];
            Laws.Close(
                LsSvm.Classify(table.Rows(), labels, options).Scores(table.Unseen()),
                LsSvm.Classify(table.Rows().Gather(order), shuffledLabels, options).Scores(table.Unseen()));
        });

    [Fact]
    public void The_order_of_rows_changes_no_eigenvalue_of_kernel_PCA() => Gen.Select(Table.Any, Seeds).Hold(drawn =>
    {
        (Table table, int seed) = drawn;
        var options = new ProjectionOptions { Components = 3 };
        Laws.Close(
            [.. KernelPca.Exact(table.Rows(), options).Eigenvalues],
            [.. KernelPca.Exact(table.Rows().Gather(Shuffled(table.Count, seed)), options).Eigenvalues], 1e-10);
    });

    [Fact]
    public void Each_feature_of_an_LS_SVM_may_have_any_origin_and_unit() =>
        Gen.Select(Table.Any, Fixed, Shifts.Array[6], Units.Array[6], Gen.Bool).Hold(drawn =>
        {
            (Table table, LsSvmOptions options, double[] shifts, double[] units, bool exact) = drawn;
            if (!exact)
                options = options with { Method = LsSvmMethod.FixedSize, Centers = 5, Selector = Selectors.Random() };
            Laws.Close(
                LsSvm.Regress(table.Rows(), table.Targets(), options).Predict(table.Unseen()),
                LsSvm.Regress(Moved(table.Rows(), shifts, units), table.Targets(), options)
                    .Predict(Moved(table.Unseen(), shifts, units)));
        });

    // A power of two changes no rounding, so even the choices of a default fit must be the same.
    [Fact]
    public void A_default_fit_is_the_same_in_units_that_differ_by_powers_of_two() =>
        Gen.Select(Table.Any, Gen.Int[-30, 30].Array[6]).Hold(count: 12, law: drawn =>
        {
            (Table table, int[] powers) = drawn;

            // On few rows it looks for a unit that the features share, so there they change theirs together.
            double[] units = [.. powers.Select(power => Math.ScaleB(1, table.Count < 40 ? powers[0] : power))];
            Rows Scaled(Rows rows) => Moved(rows, shifts: new double[6], units);
            Laws.Close(
                LsSvm.Classify(table.Rows(), table.Labels()).Scores(table.Unseen()),
                LsSvm.Classify(Scaled(table.Rows()), table.Labels()).Scores(Scaled(table.Unseen())));
        });

    [Fact]
    public void Predictions_move_with_the_targets() => Gen.Select(Table.Any, Fixed, Shifts, Units).Hold(drawn =>
    {
        (Table table, LsSvmOptions options, double shift, double unit) = drawn;
        double[] movedTargets = [.. table.Targets().Select(target => (target + shift) * unit)];
        Regressor moved = LsSvm.Regress(table.Rows(), movedTargets, options);
        Laws.Close(
            LsSvm.Regress(table.Rows(), table.Targets(), options).Predict(table.Unseen()),
            [.. moved.Predict(table.Unseen()).Select(value => value / unit - shift)]);
    });

    [Fact]
    public void Kernel_PCA_with_its_own_sigma_ignores_a_shift_and_a_common_unit() =>
        Gen.Select(Table.Any, Shifts.Array[6], Units, Gen.Bool).Hold(drawn =>
        {
            (Table table, double[] shifts, double unit, bool exact) = drawn;
            double[] units = [.. shifts.Select(_ => unit)];
            Projection Fit(Rows rows) => exact
                ? KernelPca.Exact(rows, new() { Components = 2 })
                : KernelPca.Nystrom(rows, new() { Components = 2, Centers = 4 });

            Laws.Close(
                Fit(table.Rows()).Outputs(table.Unseen()),
                Fit(Moved(table.Rows(), shifts, units)).Outputs(Moved(table.Unseen(), shifts, units)));
        });

    [Fact]
    public void A_row_of_weight_two_counts_as_two_rows() => Gen.Select(Table.Any, Fixed, Gen.Int[0, 11]).Hold(drawn =>
    {
        (Table table, LsSvmOptions options, int doubled) = drawn;
        options = options with { Scaling = Scaling.None };
        int[] rows = [.. Enumerable.Range(0, table.Count), doubled];
        double[] targets = table.Targets();
        double[] weights = [.. targets.Select((_, row) => row == doubled ? 2.0 : 1)];
        Laws.Close(
            LsSvm.Regress(table.Rows().Gather(rows), [.. targets, targets[doubled]], options).Predict(table.Unseen()),
            LsSvm.Regress(table.Rows(), targets, options with { Weights = weights }).Predict(table.Unseen()));
    });

    private static int[] Shuffled(int count, int seed)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        new Random(seed).Shuffle(order);
        return order;
    }

    private static Rows Moved(Rows rows, double[] shifts, double[] units)
    {
        double Move(double value, int i) => (value + shifts[i % rows.Columns]) * units[i % rows.Columns];
        return new Rows(rows.Values.ToArray().Select(Move).ToArray(), rows.Columns);
    }
}
