namespace FastKernelCore.Cli;

internal sealed class TransformCommand : ScoringCommand
{
    private readonly Option<string> _output;
    private readonly Option<bool> _residual, _novelty, _reconstruct;

    public TransformCommand()
        : base("transform", "Write each row's components, as CSV.",
            "A column that is no feature, in a file without names.",
            "fkc transform kpca.fkc new.csv -o components.csv", "fkc transform kpca.fkc new.csv --novelty",
            "fkc transform kpca.fkc noisy.csv --reconstruct -o denoised.csv")
    {
        _output = Output("FILE", "The file to write. Default: standard output.", required: false);
        _residual = Flag("--residual", "Add each row's squared distance to the subspace.");
        _novelty = Flag(
            "--novelty", "Add each row's squared distance to the mean in feature space: high where rows were rare.");
        _reconstruct = Flag(
            "--reconstruct", "Write each row's pre-image, in the data's columns, in place of its components.");
    }

    public override void Run(Call call)
    {
        var model = (Projection)Load(call, projection: true);
        string method = model.Report.Method;
        bool isPolynomial = model.Kernel.Kind == KernelKind.Polynomial;
        call.RefuseIf(
            !model.HasResidual, $"needs orthonormal axes, which this {method} model lacks", _residual, _novelty);
        call.RefuseIf(!model.HasNovelty, "needs a model that was fitted without --no-center", _novelty);
        call.RefuseIf(isPolynomial, "needs a model with a linear or a radial kernel", _reconstruct);

        bool residual = call.Has(_residual);
        bool novelty = call.Has(_novelty);
        bool reconstruct = call.Has(_reconstruct);
        if (residual)
        {
            IEnumerable<ModelWarning> alwaysZero =
                model.Report.Warnings.Where(warning => warning.Kind == WarningKind.ResidualAlwaysZero);
            call.Terminal.Warn(alwaysZero.Select(warning => warning.Message));
        }
        SchemaColumn[] columns = reconstruct ? DataColumns(model) : Numbered("pc", model.Components);
        List<string> header = [.. columns.Select(column => column.Name)];
        if (residual)
            header.Add("residual");
        if (novelty)
            header.Add("novelty");
        WriteCsv(call, model, call.Get(_output), header, (data, csv) =>
        {
            Rows rows = data.ToRows();
            Rows values = reconstruct ? model.Reconstruct(rows, threads: 1, call.Cancellation) : model.Transform(rows);
            double[] residuals = residual ? model.Residual(rows) : [];
            double[] novelties = novelty ? model.Novelty(rows) : [];
            for (int i = 0; i < rows.Count; i++)
            {
                WriteColumns(csv, columns, values[i]);
                if (residual)
                    csv.Write(residuals[i]);
                if (novelty)
                    csv.Write(novelties[i]);
                csv.EndRow();
            }
        });
    }

    private static SchemaColumn[] DataColumns(Model model) => model.Schema is null
        ? Numbered("x", model.Features)
        : [.. model.Schema.Columns.Where(column => column.Features > 0)];

    private static SchemaColumn[] Numbered(string prefix, int count) =>
        [.. Enumerable.Range(1, count).Select(i => SchemaColumn.Numeric($"{prefix}{i}"))];

    /// <summary>A text column gets the category with the largest value.</summary>
    private static void WriteColumns(CsvWriter csv, SchemaColumn[] columns, ReadOnlySpan<double> values)
    {
        foreach (SchemaColumn column in columns)
        {
            if (column.Role == SchemaRole.Text)
                csv.Write(column.Categories[Vectors.IndexOfMax(values[..column.Features])]);
            else
                csv.Write(values[0]);
            values = values[column.Features..];
        }
    }
}
