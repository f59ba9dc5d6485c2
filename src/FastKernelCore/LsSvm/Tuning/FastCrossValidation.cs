namespace FastKernelCore;

/// <summary>Exact validation of the fixed-size LS-SVM at many costs at once, from one pass over the rows.</summary>
/// <remarks>Each method predicts every row by a model that did not see it: rows × (costs × targets).</remarks>
internal sealed class FastCrossValidation
{
    /// <summary>Where 1 − leverage is less, a row has fitted itself, and its residual is only rounding.</summary>
    private const double MinResidualShare = 1e-10;

    /// <summary>Past this many folds, their moments are computed twice rather than all held.</summary>
    private const int MaxKeptFolds = 20;

    private readonly TrainingSet _set;
    private readonly Workers _workers;
    private readonly int _rank;

    /// <summary>The rows √w (φ, 1, y).</summary>
    private readonly Matrix _extended;

    /// <param name="map">The features.</param>
    /// <param name="set">Not pairwise.</param>
    /// <param name="memory">At least <see cref="MemoryLength"/> values, so that one buffer serves a search.</param>
    /// <param name="workers">The threads to use.</param>
    public FastCrossValidation(NystromMap map, TrainingSet set, double[] memory, Workers workers)
    {
        _set = set;
        _workers = workers;
        _rank = map.Rank;
        _extended = new Matrix(memory, set.Count, _rank + 1 + set.Targets.Columns);
        var whitener = Whitener.Full(map);
        whitener.ForBlocks(set.Count, workers, (top, height) => whitener.Extend(
            set.Rows.Slice(top, height), set.Targets.Values.AsSpan(top * set.Targets.Columns),
            set.Weights.Length == 0 ? [] : set.Weights.AsSpan(top), _extended, top, workers.Serial));
    }

    public static int MemoryLength(TrainingSet set, int centers) =>
        Guard.ArrayLength(set.Count, centers + 1 + set.Targets.Columns);

    /// <summary>The doubles at the peak: rows, predictions, weights, moments, eigenvectors and the best map.</summary>
    public static double PeakValues(int rows, int centers, int targets, int costs, int folds)
    {
        double width = centers + 1.0 + targets;
        double columns = (double)costs * targets;
        int moments = folds <= MaxKeptFolds ? folds + 1 : 2;
        return rows * (width + columns) + 3.0 * centers * columns + moments * width * width + 7.0 * centers * centers;
    }

    /// <summary>From one eigendecomposition: a row's left-out residual is its residual over 1 − leverage.</summary>
    /// <returns>Also the moments of all rows, if they were needed.</returns>
    public (Matrix Predictions, Moments? Total) LeaveOneOut(double[] costs)
    {
        int count = _set.Count;
        int targets = _set.Targets.Columns;
        Matrix centered = Matrix.Copy(_set.Targets);
        _set.SubtractMeans(centered);
        bool isDual = count <= _rank;
        using var basis = _workers.Rent(isDual ? 0 : Guard.ArrayLength(_rank + 1, _rank));
        Moments? moments = isDual ? null : MomentsOf(0, count, _workers);
        (double[] values, Matrix projected, Action<int, Matrix> fillScores) =
            moments is null ? DualSpectrum(centered) : PrimalSpectrum(moments, basis.Values);
        Matrix weights = Ridge.Shrink(values, projected, costs);
        Matrix inverses = Ridge.Shrink(values, new Matrix([.. values.Select(_ => 1.0)], values.Length, 1), costs);
        Matrix predictions = Predictions(costs);
        double total = _set.TotalWeight;
        _workers.ForBlocks(count, Blocking.ProductRows, (top, height) =>
        {
            using var memory = _workers.Rent(height * values.Length);
            var scores = new Matrix(memory.Values, height, values.Length);
            fillScores(top, scores);
            using var products = _workers.Rent(Guard.ArrayLength(height, weights.Columns + costs.Length));
            var fitted = new Matrix(products.Values, height, weights.Columns + costs.Length);
            MatrixSpan<double> outputs = fitted.View.Block(0, 0, height, weights.Columns);
            Dense.Multiply(scores, weights, outputs, Update.Assign, _workers.Serial);
            Vectors.Square(memory.Values.AsSpan(0, height * values.Length));
            MatrixSpan<double> leverages = fitted.View.Block(0, weights.Columns, height, costs.Length);
            Dense.Multiply(scores, inverses, leverages, Update.Assign, _workers.Serial);
            for (int i = 0; i < height; i++)
            {
                int row = top + i;
                double weight = _set.Weight(row);
                double root = Math.Sqrt(weight);
                for (int c = 0; c < costs.Length; c++)
                {
                    // The intercept's leverage is the row's share of the weight.
                    double share = 1 - weight / total - fitted[i, weights.Columns + c];
                    for (int t = 0; t < targets; t++)
                    {
                        int column = c * targets + t;
                        double residual = centered[row, t] - fitted[i, column] / root;
                        double leftOut = share < MinResidualShare ? centered[row, t] : residual / share;
                        predictions[row, column] = _set.Targets[row, t] - leftOut;
                    }
                }
            }
        });
        return (predictions, moments);
    }

    /// <summary>Fast v-fold (Algorithm 3): the moments of each run of rows are subtracted from their sum.</summary>
    public Matrix Folded(int[] foldStarts, double[] costs)
    {
        int folds = foldStarts.Length - 1;
        var kept = new Moments?[folds];
        Moments total;
        if (folds > MaxKeptFolds)
        {
            total = MomentsOf(0, _set.Count, _workers);
        }
        else
        {
            total = Moments.Pooled(_rank, _set.Targets.Columns, _workers.Arena);
            for (int fold = 0; fold < folds; fold++)
            {
                kept[fold] = MomentsOf(foldStarts[fold], foldStarts[fold + 1], _workers);
                total.Add(kept[fold]!);
            }
        }

        Matrix predictions = Predictions(costs);
        _workers.Holding(5.0 * _rank * _rank).For(folds, fold =>
        {
            int start = foldStarts[fold];
            int end = foldStarts[fold + 1];
            Moments held = kept[fold] ?? MomentsOf(start, end, _workers.Serial);
            Predict(total, held, start, end, costs, predictions, _workers.Serial);
            held.Release();
        });
        total.Release();
        return predictions;
    }

    /// <summary>
    /// Blocked holdout (Algorithm 4): these rows against moments that were accumulated over them and many more.
    /// </summary>
    public Matrix HeldOutOf(Moments total, double[] costs)
    {
        Matrix predictions = Matrix.Uninitialized(_set.Count, costs.Length * _set.Targets.Columns);
        Moments held = MomentsOf(0, _set.Count, _workers);
        Predict(total, held, 0, _set.Count, costs, predictions, _workers);
        held.Release();
        return predictions;
    }

    /// <summary>In an array from the arena, which the caller may return.</summary>
    private Matrix Predictions(double[] costs)
    {
        int columns = costs.Length * _set.Targets.Columns;
        return new Matrix(_workers.Arena.Rent(Guard.ArrayLength(_set.Count, columns)), _set.Count, columns);
    }

    private Moments MomentsOf(int start, int end, Workers workers)
    {
        var moments = Moments.Pooled(_rank, _set.Targets.Columns, _workers.Arena);
        PackedGram.Add(moments.Sums, _extended, start, end, workers);
        return moments;
    }

    private void Predict(
        Moments total, Moments held, int start, int end, double[] costs, Matrix predictions, Workers workers)
    {
        held.SubtractFrom(total);
        if (!(held.Weight > 1e-12 * total.Weight))
        {
            // Nothing else is left to learn from.
            predictions.Values.AsSpan(start * predictions.Columns, (end - start) * predictions.Columns).Clear();
            return;
        }
        Dense.Multiply(
            _extended.View.Block(start, 0, end - start, _rank + 1), Ridge.Solve(held, costs, workers),
            predictions.View.Block(start, 0, end - start, predictions.Columns), Update.Assign, workers);
        if (_set.Weights.Length == 0)
            return;
        for (int row = start; row < end; row++)
            Vectors.Scale(predictions.Row(row), 1 / Math.Sqrt(_set.Weights[row]));
    }

    /// <summary>From the features' scatter.</summary>
    private Spectrum PrimalSpectrum(Moments moments, double[] basis)
    {
        using var memory = _workers.Rent(_rank * _rank);
        Matrix axes = moments.Scatter(memory.Values);
        double[] values = Ridge.Decompose(axes, _workers);
        Matrix centering = Ridge.Centering(moments, axes.Transposed, _workers, basis);
        void FillScores(int top, Matrix scores)
        {
            MatrixSpan<double> features = _extended.View.Block(top, 0, scores.Rows, _rank + 1);
            Dense.Multiply(features, centering, scores, Update.Assign, _workers.Serial);
        }

        return new Spectrum(values, Dense.Multiply(axes, moments.CrossScatter().Transposed, _workers), FillScores);
    }

    /// <summary>From the rows' Gram matrix, which is smaller when there are fewer rows than features.</summary>
    private Spectrum DualSpectrum(Matrix centeredTargets)
    {
        int count = _set.Count;
        Matrix features = Matrix.Copy(_extended.View.Block(0, 0, count, _rank));
        Matrix targets = Matrix.Copy(centeredTargets);
        double[] sums = Dense.Multiply(_extended.View.Block(0, _rank, count, 1).Transposed, features, _workers).Values;
        double total = _set.TotalWeight;
        for (int i = 0; i < count; i++)
        {
            Vectors.AddScaled<double>(features.Row(i), -_extended[i, _rank] / total, sums);
            Vectors.Scale(targets.Row(i), _extended[i, _rank]);
        }
        Matrix scores = Dense.Multiply(features, features.Transposed, _workers, Structure.LowerResult);
        double[] values = Ridge.Decompose(scores, _workers);
        for (int i = 0; i < count; i++)
            Vectors.Scale(scores.Row(i), Math.Sqrt(values[i]));
        void FillScores(int top, Matrix block) =>
            Matrix.Copy(scores.Transposed.Block(top, 0, block.Rows, count), block.Values);

        return new Spectrum(values, Dense.Multiply(scores, targets, _workers), FillScores);
    }

    /// <summary>The centered features along their principal axes.</summary>
    /// <param name="Values">The eigenvalues.</param>
    /// <param name="Projected">The products of the targets with each axis's scores.</param>
    /// <param name="FillScores">Fills a block with the scores of the rows from a given one on.</param>
    private sealed record Spectrum(double[] Values, Matrix Projected, Action<int, Matrix> FillScores);
}
