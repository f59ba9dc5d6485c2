namespace FastKernelCore;

/// <summary>
/// The centers × centers part of the evidence. With S = KᵀK + λM about the means, A = S⁻¹KᵀY and L = ‖Y − KA‖² + λ tr AᵀMA, it is
/// (N / 2) log L, or L / 2 where the noise is known, plus complexity × (log det S − log det λM) / 2.
/// </summary>
internal sealed class RidgeEvidence
{
    private readonly Matrix _inner, _inverseFactor, _innerFactor;
    private readonly double[] _means;
    private readonly double _penalty, _complexity, _byLoss;
    private readonly Workers _workers;

    private RidgeEvidence(
        Moments moments, Matrix inner, Matrix factor, Matrix innerFactor, double penalty, WorkingProblem problem, Workers workers)
    {
        (_inner, _innerFactor, _penalty, _complexity, _workers) = (inner, innerFactor, penalty, problem.Complexity, workers);
        int m = factor.Rows;
        double determinants = -m / 2.0 * Math.Log(penalty), spread = 0;
        for (int c = 0; c < m; c++)
            determinants += Math.Log(factor[c, c] / innerFactor[c, c]);
        (_inverseFactor, _means) = (Triangular.InPlace(factor, workers), moments.FeatureMeans());
        Matrix whitened = Dense.Multiply(moments.CrossScatter(), _inverseFactor, workers);
        Matrix coefficients = Dense.Multiply(_inverseFactor, whitened.Transposed, workers);
        double[] intercepts = Dense.Multiply(new Matrix(_means, 1, m), coefficients, workers).Values;
        for (int t = 0; t < intercepts.Length; t++)
        {
            double mean = moments.TargetMean(t);
            spread += moments.Sums[m + 1 + t, m + 1 + t] - moments.Weight * mean * mean;
            intercepts[t] = mean - intercepts[t];
        }

        // The floor stands above the rounding of the difference, and keeps a perfect fit from going on for ever.
        double loss = Math.Max(spread - Vectors.Dot<double>(whitened.Values, whitened.Values), 0) + 1e-9 * spread + 1e-300;
        (double fit, _byLoss) = (problem.Observations / 2 * Math.Log(loss), problem.Observations / 2 / loss);
        (Value, Solution) = (fit + _complexity * determinants, new Solution(coefficients, intercepts));
    }

    public double Value { get; }

    public Solution Solution { get; }

    /// <summary>Null if the system is singular to rounding.</summary>
    public static RidgeEvidence? Of(
        Moments moments, Matrix inner, double penalty, WorkingProblem problem, StepMatrices squares, Workers workers)
    {
        Matrix[] factors = [squares.Take(inner.Rows, inner.Rows), squares.Take(inner.Rows, inner.Rows)];
        moments.Scatter(factors[0].Values);
        Matrix.Copy(inner, factors[1].Values);
        Vectors.AddScaled<double>(factors[0].Values, penalty, inner.Values);
        for (int c = 0; c < inner.Rows; c++)
            factors[0][c, c] += 1e-13 * moments.Weight;
        bool[] definite = new bool[2];
        workers.ForFlops(100.0 * inner.Rows * inner.Rows * inner.Rows)
            .For(2, i => definite[i] = InPlaceCholesky.TryFactor(factors[i], workers.Serial));
        RidgeEvidence? evidence = definite is [true, true]
            ? new(moments, inner, factors[0], factors[1], penalty, problem, workers)
            : null;
        return double.IsFinite(evidence?.Value ?? double.NaN) ? evidence : null;
    }

    /// <summary>
    /// What turns a row √w (k, 1, y) into the derivative by its √w k; the derivative by M; and that by log λ. This object is then
    /// spent.
    /// </summary>
    public (Matrix ByKernel, Matrix ByInner, double ByLogPenalty) Derivatives(StepMatrices squares)
    {
        (Matrix coefficients, double[] intercepts) = Solution;
        int m = _means.Length, outputs = intercepts.Length;
        Matrix[] inverses = [squares.Take(m, m), squares.Take(m, m)];
        _workers.ForFlops(100.0 * m * m * m).For(2, i =>
        {
            Matrix root = i == 0 ? _inverseFactor : Triangular.InPlace(_innerFactor, _workers.Serial);
            Dense.Multiply(root, root.Transposed, inverses[i], Update.Assign, _workers.Serial, Structure.LowerResult);
            inverses[i].MirrorLower();
        });

        // By K it is complexity × (K − means) S⁻¹ − 2 byLoss × (Y − KA − b) Aᵀ.
        Matrix square = squares.Take(m, m), byKernel = squares.Take(m + 1 + outputs, m);
        Dense.Multiply(coefficients, coefficients.Transposed, square, Update.Assign, _workers);
        Vectors.Scale(square.Values, 2 * _byLoss);
        Vectors.AddScaled<double>(square.Values, _complexity, inverses[0].Values);
        byKernel.Set(0, 0, square);
        byKernel.Set(m + 1, 0, coefficients.Transposed);
        for (int c = 0; c < m; c++)
            Vectors.AddScaled<double>(byKernel.Row(m), -_complexity * _means[c], inverses[0].Row(c));
        for (int t = 0; t < outputs; t++)
        {
            Vectors.Scale(byKernel.Row(m + 1 + t), -2 * _byLoss);
            Vectors.AddScaled<double>(byKernel.Row(m), -intercepts[t], byKernel.Row(m + 1 + t));
        }

        Vectors.Scale(square.Values, _penalty / 2);
        double byLogPenalty = Vectors.Dot<double>(square.Values, _inner.Values) - _complexity * m / 2;
        Vectors.AddScaled<double>(square.Values, -_complexity / 2, inverses[1].Values);
        return (byKernel, square, byLogPenalty);
    }
}
