namespace FastKernelCore;

/// <summary>Learning in the default fit: examples → terms → members → committee → small expansion.</summary>
internal static class CommitteeFit
{
    public static Draft Learn(
        Examples examples, InputLayout layout, ColumnRoles roles, LsSvmOptions options, FitSettings settings,
        FitRun run)
    {
        run.Report("encoding", 0);
        Goal goal = examples.GoalFor(options.Loss);
        FoldPlan folds = FoldsOf(examples, settings, run.Seed);
        double[][] encodedTargets = goal.Targets.CenteredColumns(settings.Encoding.MaxTargetTerms);
        var context = new EncodingContext(encodedTargets, goal.Targets.Weights, folds, settings.Encoding, run.Workers)
        {
            Constraints = roles.Constraints,
        };
        var encoder = new TableEncoder(examples.Inputs, context);

        var fits = new MemberFits(encoder.Terms, folds, settings, run);
        Committee committee = Convene(examples, goal, fits, options, settings, run);
        Committee? spreads = goal.Scale is null || settings.MinSpreadGain >= 1
            ? null
            : SpreadFit.Of(committee, goal, fits, settings);
        CommitteeMember[] members = committee.Describe(goal);

        Goal studentGoal = PrefersLog(members, settings) ? examples.GoalFor(Loss.Poisson) : goal;
        var teacher = new Teacher(committee, goal, spreads, studentGoal);
        Reduced reduced = new Reduction(teacher, encoder, folds, settings, run).Run(options.Centers);
        var student = Student.Of(
            reduced.Expansion, encoder, layout, ColumnSummary.TypicalRow(examples.Inputs), studentGoal.Scale);
        return new Draft(student, reduced.HeldOut, members, reduced.Sizes)
        {
            Warnings = [.. ConstraintCheck.Warnings(committee, goal, encoder.Terms, layout, run)],
        };
    }

    private static FoldPlan FoldsOf(Examples examples, FitSettings settings, int seed)
    {
        var units = RowUnits.Of(examples.Set);
        int count = Math.Min(Math.Max(settings.Folds, examples.Count / settings.MaxHeldOutRows), units.Count);
        return new FoldPlan(units.Deal(examples.Set.Classes, count, seed), count);
    }

    private static Committee Convene(
        Examples examples, Goal goal, MemberFits fits, LsSvmOptions options, FitSettings settings, FitRun run)
    {
        List<Func<Member>> plans = [];
        foreach (Recipe recipe in fits.Recipes)
            plans.Add(() => fits.Descend(recipe, goal));
        if (options.Loss == Loss.Squared && SuitsLog(examples, goal, settings))
            plans.Add(() => fits.Descend(settings.LogRecipe, examples.GoalFor(Loss.Tweedie), goal));
        foreach (TreeRecipe recipe in goal.Objective.Outputs <= settings.MaxTreeOutputs ? settings.Trees : [])
            plans.Add(() => fits.Boost(recipe, goal));

        var members = new Member[plans.Count];
        for (int m = 0; m < members.Length; m++)
        {
            run.Report("fitting the committee", m / (members.Length + 1.0));
            members[m] = plans[m]();
        }

        run.Report("fitting the committee", members.Length / (members.Length + 1.0));
        var committee = Committee.Of(members, goal, settings.Picks, run.Workers);
        bool isSmall = examples.Count <= settings.MaxEvidenceRows;
        Member? evidence = isSmall ? fits.SearchEvidence(examples, goal, options) : null;
        return evidence is null ? committee : committee.With(evidence, settings.EvidenceWeight, goal);
    }

    /// <summary>Whether the targets are never negative, and vary enough for their log to differ from them.</summary>
    private static bool SuitsLog(Examples examples, Goal goal, FitSettings settings)
    {
        if (goal.Scale is not { Units: var deviations, Offsets: var means })
            return false;
        bool varies = deviations.Index().All(own => own.Item > settings.MinLogVariation * means[own.Index]);
        return varies && examples.Answers.Values.Min() >= 0;
    }

    private static bool PrefersLog(CommitteeMember[] members, FitSettings settings)
    {
        CommitteeMember? log = Array.Find(members, member => member.Name == settings.LogRecipe.Name);
        double bestOther = members.Take(settings.Recipes.Length).Min(member => member.Loss);
        return log?.Loss < settings.MaxLogLossShare * bestOther;
    }
}
