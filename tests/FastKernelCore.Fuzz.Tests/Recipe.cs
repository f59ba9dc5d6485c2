namespace FastKernelCore.Fuzz.Tests;

/// <summary>A way to fit a small model. Together they reach every kind of model file.</summary>
internal sealed record Recipe(string Method, KernelKind Kernel, bool Scales, bool InSingle)
{
    public static readonly string[] Supervised = ["ovo", "ovr", "moc", "regressor", "targets"];

    public static readonly string[] Methods =
        [.. Supervised, "default", "exact", "pca", "nystrom", "sparse", "diffusion"];

    public static Gen<Recipe> Any { get; } = Gen.Select(
        Gen.OneOf(Methods), Gen.Enum<KernelKind>(), Gen.Bool, Gen.Bool,
        (method, kernel, scales, inSingle) => new Recipe(method, kernel, scales, inSingle));

    public Model Fit(Table table)
    {
        Rows rows = table.Rows();
        Scaling scaling = Scales ? Scaling.Standard : Scaling.None;
        var supervised = new LsSvmOptions { KernelKind = Kernel, Scaling = scaling, Cost = 10, Centers = 6 };
        var exact = supervised with { Method = LsSvmMethod.Exact, Centers = null };
        var projection = new ProjectionOptions { KernelKind = Kernel, Scaling = scaling, Components = 2, Centers = 6 };
        Model model = Method switch
        {
            "ovo" => LsSvm.Classify(rows, table.Labels(), supervised),
            "ovr" => LsSvm.Classify(rows, table.Labels(), supervised with { Coding = Coding.OneVersusRest }),
            "moc" => LsSvm.Classify(rows, table.Labels(), supervised with { Coding = Coding.MinimumOutput }),
            "regressor" => LsSvm.Regress(rows, table.Targets(), supervised),
            "targets" => LsSvm.Regress(rows, table.TwoTargets(), supervised),
            "default" => LsSvm.Classify(rows, table.Labels()),
            "exact" => LsSvm.Regress(rows, table.Targets(), exact),
            "pca" => Pca.Exact(rows, new() { Scaling = scaling, Components = 2 }),
            "nystrom" => KernelPca.Nystrom(rows, projection),
            "sparse" => KernelPca.Sparse(rows, projection),
            _ => KernelPca.DiffusionMap(rows, projection with { KernelKind = KernelKind.Gaussian }),
        };
        return InSingle ? model.ToSingle(rows, tolerance: double.MaxValue) : model;
    }

    public RowBatch Batch(Table table) => Method switch
    {
        "regressor" => new(table.Rows()) { Targets = table.Targets() },
        "targets" => new(table.Rows()) { Targets = table.TwoTargets() },
        _ => new(table.Rows()) { Labels = table.Labels() },
    };
}
