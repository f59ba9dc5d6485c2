namespace FastKernelCore;

/// <summary>Fits each kind of member to one table's terms, on the same folds.</summary>
internal sealed class MemberFits(Term[] terms, FoldPlan folds, FitSettings settings, FitRun run)
{
    private readonly CrossValidator _validator = new(folds, settings, run.Workers);
    private readonly Dictionary<BasisOptions, EncodedTable> _tables = [];
    private int _fits;

    /// <summary>The recipes that suit the table.</summary>
    public Recipe[] Recipes => Array.Exists(terms, term => term.Kind == TermKind.Line)
        ? [.. settings.Recipes, settings.LinearRecipe]
        : settings.Recipes;

    public Member Descend(Recipe recipe, Goal goal)
    {
        BasisOptions basis = settings.BasisOf(recipe, terms.Length);
        if (!_tables.TryGetValue(basis, out EncodedTable? table))
        {
            table = new EncodedTable(terms, basis, run.Workers);
            _tables.Add(basis, table);
        }

        var problem = new Problem(table, goal.Targets, goal.Objective);
        var screening = new Screening(table, goal.Targets, folds, settings, run.Workers);
        int stepsPerPass = Blocking.Blocks(_validator.TrainingRows, recipe.Blocks * BlockMath.Rows);
        int epochSteps = Math.Clamp(stepsPerPass, settings.MinEpochSteps, settings.MaxEpochSteps);
        int maxSteps = (int)(recipe.StepShare * Math.Max(settings.MaxSteps, settings.MinPasses * stepsPerPass));
        long seed = NextSeed();

        IFoldFit Start(int fold, int[] training, int[] heldOut) => new DescentFold(
            new Descent(problem, recipe, training, screening.Gates(fold, recipe), seed + fold), heldOut, epochSteps);
        return _validator.Fit(recipe.Name, Start, goal, Math.Max(maxSteps / epochSteps, 1));
    }

    /// <summary>
    /// The same for another goal of the same numbers, with its outputs on the scale of <paramref name="main"/>.
    /// </summary>
    public Member Descend(Recipe recipe, Goal goal, Goal main)
    {
        Member member = Descend(recipe, goal);
        main.Convert(goal, member.HeldOut);
        return member with { Folds = [.. member.Folds.Select(fold => new Converted(fold, goal, main))] };
    }

    public Member Boost(TreeRecipe recipe, Goal goal)
    {
        var table = BinnedTable.Of(terms, recipe.Bins, run.Workers);
        long seed = NextSeed();

        // A large table affords fewer rounds, which then take longer steps.
        double affordable = recipe.MaxRowRounds / ((double)table.Count * goal.Objective.Outputs);
        int rounds = (int)Math.Clamp(affordable, recipe.MaxRounds / 8, recipe.MaxRounds);
        recipe = recipe with { Rate = recipe.Rate * MathF.Sqrt((float)recipe.MaxRounds / rounds) };

        IFoldFit Start(int fold, int[] training, int[] heldOut) =>
            new BoostingFold(table, goal, new TreeGrower(table, recipe, seed + fold), training, heldOut);
        return _validator.Fit("trees", Start, goal, Blocking.Blocks(rounds, BoostingFold.RoundsPerEpoch));
    }

    /// <summary>
    /// Null where the search has nothing to offer: for a large table, under a log link, or where it fails.
    /// </summary>
    public Member? SearchEvidence(Examples examples, Goal goal, LsSvmOptions options)
    {
        var view = new DenseView(terms);
        bool isTooLarge = goal.Objective.Outputs > settings.MaxEvidenceOutputs
            || (double)view.Columns * examples.Count > settings.MaxEvidenceCells;
        if (isTooLarge || goal.Scale is { IsLog: true })
            return null;
        var rows = new RowBatch(view.Gather([.. Enumerable.Range(0, examples.Count)], mix: null))
        {
            Labels = examples.Set.Classes,
            Targets = goal.Scale is null ? default : Array.ConvertAll(goal.Targets.Values, target => (double)target),

            // A weight that a float rounds to 0 would drop its row, and perhaps its class.
            Weights = Array.ConvertAll(goal.Targets.Weights, weight => Math.Max(weight, 1e-30)),
            Groups = examples.Set.Groups,
        };
        var search = new LsSvmOptions
        {
            Learn = Learning.All,
            Centers = settings.EvidenceCenters,
            Coding = goal.Scale is null ? Coding.OneVersusRest : default,
            Loss = goal.Scale is not null && options.Loss.IsRobust() ? options.Loss : Loss.Squared,
        };

        // Its notes are about a model that the user never sees.
        string[] notes = run.Notes;
        try
        {
            return EvidenceMember.Fit(view, rows, search, settings.Evidence, run);
        }
        catch (Exception error) when (error is ArithmeticException or InsufficientMemoryException)
        {
            notes = [.. notes, $"The committee went without the evidence search: {error.Message}"];
            return null;
        }
        finally
        {
            run.ResetNotes(notes);
        }
    }

    private long NextSeed() => (long)new SeededRandom(((long)run.Seed << 32) + _fits++).NextBits();

    private sealed class Converted(IPredictor inner, Goal own, Goal main) : IPredictor
    {
        public void AddOutputs(ReadOnlySpan<int> rows, RowMix? mix, float factor, Span<float> sums)
        {
            float[] outputs = new float[sums.Length];
            inner.AddOutputs(rows, mix, 1, outputs);
            main.Convert(own, outputs);
            Vectors.AddScaled<float>(sums, factor, outputs);
        }
    }
}
