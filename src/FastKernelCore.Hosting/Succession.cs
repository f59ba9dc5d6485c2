namespace FastKernelCore.Hosting;

/// <summary>
/// Refuses, with an <see cref="InvalidDataException"/>, a model that would break code written for another.
/// </summary>
internal static class Succession
{
    public static TModel OfKind<TModel>(Model model)
        where TModel : Model => model as TModel
            ?? throw new InvalidDataException($"The file holds a {model.GetType().Name}, not a {typeof(TModel).Name}.");

    public static void RequireSameAnswers(Model old, Model next, bool usesCalibration) => RefuseFor((old, next) switch
    {
        _ when old.GetType() != next.GetType() =>
            $"The file holds a {next.GetType().Name}, not a {old.GetType().Name}.",
        (Regressor a, Regressor b) when a.Targets != b.Targets =>
            $"The new model has {b.Targets} targets, not {a.Targets}.",
        (Projection a, Projection b) when a.Components != b.Components =>
            $"The new model has {b.Components} components, not {a.Components}.",
        (Projection { HasResidual: true }, Projection { HasResidual: false }) => "The new model gives no residual.",
        (Classifier { HasProbabilities: true }, Classifier { HasProbabilities: false }) when usesCalibration =>
            "The new model gives no probabilities, as the old one does.",
        (Regressor { HasIntervals: true }, Regressor { HasIntervals: false }) when usesCalibration =>
            "The new model gives no intervals, as the old one does.",
        _ => null,
    });

    public static void RequireSameFeatures(Model old, Model next) => RefuseFor((old.Schema, next.Schema) switch
    {
        _ when old.Features != next.Features => $"The new model takes {next.Features} features, not {old.Features}.",
        (not null, null) => "The new model does not name its features, as the old one does.",
        (Schema a, Schema b) when !a.HasSameFeatures(b) =>
            "The new model's features have other names, or another order.",
        _ => null,
    });

    /// <summary>JSON that suited the first model must suit the next: no new field, and none of another kind.</summary>
    public static void RequireKnownFields(Schema first, Schema next)
    {
        foreach (SchemaColumn column in next.Inputs)
        {
            SchemaColumn? known = first.Inputs.ElementAtOrDefault(first.InputOf(column.Name));
            if (known is null && !column.IsOptional)
            {
                RefuseFor(
                    $"The new model needs the column '{column.Name}', which the service's first model did not read.");
            }
            if (known is not null && column.Role != SchemaRole.Text && column.Contents() != known.Contents())
            {
                RefuseFor(
                    $"The new model needs {column.Contents()} in the column '{column.Name}', not {known.Contents()}.");
            }
        }
    }

    private static void RefuseFor(string? reason)
    {
        if (reason is not null)
            throw new InvalidDataException(reason);
    }
}
