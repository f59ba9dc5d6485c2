namespace FastKernelCore;

/// <summary>z = warp(x) × mix: a warp for each feature that is used, then a linear map if there is one.</summary>
internal sealed class LearnedMap : FeatureMap
{
    /// <param name="typical">Each feature's median, which stands in where the map says nothing about it.</param>
    /// <param name="warps">In the order of the mix's rows.</param>
    /// <param name="mix">Warps × dimensions; null for the identity.</param>
    public LearnedMap(double[] typical, Warp[] warps, Matrix? mix)
    {
        Typical = typical;
        Warps = warps;
        Mix = mix;
        Store = new WarpStore(
            typical.Length, [.. warps.Select(warp => warp.Column)], [.. warps.Select(warp => warp.Knots)],
            [.. warps.Select(warp => warp.Values)], mix?.Values);
    }

    public double[] Typical { get; }

    public Warp[] Warps { get; }

    public Matrix? Mix { get; }

    public WarpStore Store { get; }

    public override int Features => Typical.Length;

    public override int Dimensions => Mix?.Columns ?? Warps.Length;

    /// <summary>
    /// The same map, stretched by a factor. The default factor gives the features in use a mean variance of 1, so that
    /// a sigma reads as it does for standardised features.
    /// </summary>
    public (LearnedMap Map, double Stretch) Standardised(Rows raw, double? factor = null)
    {
        double stretch = factor ?? StandardStretch(raw);
        var stretched = Warps.Select(warp => warp with { Values = [.. warp.Values.Select(value => value * stretch)] });
        return (new(Typical, [.. stretched], Mix), stretch);
    }

    public override IEnumerable<FeatureCurve> Curves(double sigma) => Warps.Select((warp, j) =>
    {
        double scale = Math.Sqrt(Mix is null ? 1 : Vectors.Dot<double>(Mix.Row(j), Mix.Row(j))) / sigma;
        return new FeatureCurve(warp.Column, [.. warp.Knots], [.. warp.Values.Select(value => value * scale)]);
    });

    public override Rows Apply(Rows rows, double[]? memory = null)
    {
        Guard.Length(rows.Columns, Features, "a row");
        Matrix mapped = Matrix.Uninitialized(rows.Count, Dimensions, memory);
        Store.Apply(rows.Values.Span, mapped.Values.AsSpan(0, rows.Count * Dimensions));
        return mapped.AsRows();
    }

    public override Rows Undo(Rows mapped)
    {
        Rows warped = Mix is null ? mapped : Unmixed(mapped, Mix);
        var raw = new Matrix(mapped.Count, Features);
        for (int i = 0; i < raw.Rows; i++)
        {
            Typical.CopyTo(raw.Row(i));
            for (int j = 0; j < Warps.Length; j++)
                raw[i, Warps[j].Column] = Warps[j].Inverse(warped[i][j]);
        }
        return raw.AsRows();
    }

    private double StandardStretch(Rows raw)
    {
        double variance = ColumnMoments.Of(Apply(raw)).TotalVariance();
        return variance > 1e-100 ? Math.Sqrt(Warps.Length / variance) : 1;
    }

    /// <summary>Of all warped rows that mix to these, those nearest to the typical row.</summary>
    /// <remarks>Every load of a model comes here, so it uses plain loops, which compile faster.</remarks>
    private Rows Unmixed(Rows mapped, Matrix mix)
    {
        double[] origin = [.. Warps.Select(warp => warp.At(Typical[warp.Column]))];
        double[] image = new double[Dimensions];
        var gram = new Matrix(Dimensions, Dimensions);
        for (int j = 0; j < origin.Length; j++)
        {
            Vectors.AddScaled<double>(image, origin[j], mix.Row(j));
            for (int i = 0; i < gram.Rows; i++)
                Vectors.AddScaled<double>(gram.Row(i), mix[j, i], mix.Row(j));
        }
        double ridge = 1e-12 * Eigenpairs.Trace(gram) + 1e-300;
        for (int i = 0; i < gram.Rows; i++)
            gram[i, i] += ridge;
        if (!InPlaceCholesky.TryFactor(gram, Workers.Single))
            throw new OverflowException("The model's linear map is too large to invert.");
        double[] offset = new double[Dimensions];
        var warped = new Matrix(mapped.Count, origin.Length);
        for (int i = 0; i < mapped.Count; i++)
        {
            Vectors.Subtract(mapped[i], image, offset);
            InPlaceCholesky.Solve(gram, offset);
            for (int j = 0; j < origin.Length; j++)
                warped[i, j] = origin[j] + Vectors.Dot<double>(offset, mix.Row(j));
        }
        return warped.AsRows();
    }
}
