namespace FastKernelCore;

/// <summary>
/// The centers × centers part of the negative log evidence. With C the centers' own kernel matrix,
/// S = KᵀK + λC about the means, A = S⁻¹KᵀY and L = ‖Y − KA‖² + λ tr AᵀCA, it is
/// (N / 2) log L + complexity × (log det S − log det λC) / 2.
/// </summary>
internal sealed class RidgeEvidence
{
    private readonly Matrix _gram, _gramFactor, _inverseFactor;
    private readonly double[] _means;
    private readonly double _penalty, _complexity;
    private readonly Workers _workers;

    /// <summary>The derivative of the value by L.</summary>
    private readonly double _lossGradient;

    private RidgeEvidence(
        Moments moments, Matrix gram, Matrix factor, Matrix gramFactor, double penalty, WorkingProblem problem,
        Workers workers)
    {
        _gram = gram;
        _gramFactor = gramFactor;
        _penalty = penalty;
        _complexity = problem.Complexity;
        _workers = workers;
        _means = moments.FeatureMeans();
        int m = factor.Rows;
        double determinants = -m / 2.0 * Math.Log(penalty);
        for (int c = 0; c < m; c++)
            determinants += Math.Log(factor[c, c] / gramFactor[c, c]);

        // The gradient needs S⁻¹ anyway, so the solve multiplies by the factor's inverse.
        _inverseFactor = Triangular.InPlace(factor, workers);
        Matrix whitened = Dense.Multiply(moments.CrossScatter(), _inverseFactor, workers);
        Matrix coefficients = Dense.Multiply(_inverseFactor, whitened.Transposed, workers);
        double[] intercepts = Dense.Multiply(new Matrix(_means, 1, m), coefficients, workers).Values;
        double totalSquares = 0;
        for (int t = 0; t < intercepts.Length; t++)
        {
            double mean = moments.TargetMean(t);
            totalSquares += moments.Sums[m + 1 + t, m + 1 + t] - moments.Weight * mean * mean;
            intercepts[t] = mean - intercepts[t];
        }
        Solution = new Solution(coefficients, intercepts);

        // The floor stands above the rounding of the difference, and keeps a perfect fit from going on for ever.
        double explained = Vectors.Dot<double>(whitened.Values, whitened.Values);
        double loss = Math.Max(totalSquares - explained, 0) + 1e-9 * totalSquares + 1e-300;
        _lossGradient = problem.Observations / 2 / loss;
        Value = problem.Observations / 2 * Math.Log(loss) + _complexity * determinants;
    }

    public double Value { get; }

    public Solution Solution { get; }

    /// <summary>Null if the system is singular to rounding.</summary>
    public static RidgeEvidence? Of(
        Moments moments, Matrix gram, double penalty, WorkingProblem problem, StepMatrices squares, Workers workers)
    {
        int m = gram.Rows;
        Matrix factor = moments.Scatter(squares.Take(m, m).Values);
        Vectors.AddScaled<double>(factor.Values, penalty, gram.Values);
        Matrix gramFactor = Matrix.Copy(gram, squares.Take(m, m).Values);
        bool[] isDefinite = new bool[2];
        workers.ForFlops(100.0 * m * m * m).For(2, i => isDefinite[i] = i == 0
            ? Ridge.TryFactor(factor, 1e-13 * moments.Weight, workers.Serial)
            : Ridge.TryFactor(gramFactor, 0, workers.Serial));
        if (isDefinite.Contains(false))
            return null;
        var evidence = new RidgeEvidence(moments, gram, factor, gramFactor, penalty, problem, workers);
        return double.IsFinite(evidence.Value) ? evidence : null;
    }

    /// <summary>
    /// The matrix that turns a row √w (k, 1, y) into the gradient by its √w k; the gradient by C; and that
    /// by log λ. This object is then spent.
    /// </summary>
    public (Matrix Kernel, Matrix Gram, double LogPenalty) Gradients(StepMatrices squares)
    {
        (Matrix coefficients, double[] intercepts) = Solution;
        int m = _means.Length;
        int outputs = intercepts.Length;

        // Those of S and of C.
        Matrix[] inverses = [squares.Take(m, m), squares.Take(m, m)];
        _workers.ForFlops(100.0 * m * m * m).For(2, i =>
        {
            Matrix root = i == 0 ? _inverseFactor : Triangular.InPlace(_gramFactor, _workers.Serial);
            Dense.Multiply(root, root.Transposed, inverses[i], Update.Assign, _workers.Serial, Structure.LowerResult);
            inverses[i].MirrorLower();
        });

        // By K it is complexity × (K − means) S⁻¹ − (N / L) × (Y − KA − b) Aᵀ.
        Matrix square = squares.Take(m, m);
        Matrix kernelGradient = squares.Take(m + 1 + outputs, m);
        Dense.Multiply(coefficients, coefficients.Transposed, square, Update.Assign, _workers);
        Vectors.Scale(square.Values, 2 * _lossGradient);
        Vectors.AddScaled<double>(square.Values, _complexity, inverses[0].Values);
        kernelGradient.Set(0, 0, square);
        kernelGradient.Set(m + 1, 0, coefficients.Transposed);
        for (int c = 0; c < m; c++)
            Vectors.AddScaled<double>(kernelGradient.Row(m), -_complexity * _means[c], inverses[0].Row(c));
        for (int t = 0; t < outputs; t++)
        {
            Vectors.Scale(kernelGradient.Row(m + 1 + t), -2 * _lossGradient);
            Vectors.AddScaled<double>(kernelGradient.Row(m), -intercepts[t], kernelGradient.Row(m + 1 + t));
        }

        Vectors.Scale(square.Values, _penalty / 2);
        double penaltyGradient = Vectors.Dot<double>(square.Values, _gram.Values) - _complexity * m / 2;
        Vectors.AddScaled<double>(square.Values, -_complexity / 2, inverses[1].Values);
        return (kernelGradient, square, penaltyGradient);
    }
}
