using System.Runtime.CompilerServices;
using Part = FastKernelCore.Parameters.Part;

namespace FastKernelCore;

/// <summary>Fits one expansion by Adam, on one thread. Its steps allocate nothing.</summary>
internal sealed class Descent
{
    /// <summary>
    /// Added dimensions start this much smaller than first ones, so that they spoil little of what is learned.
    /// </summary>
    private const float NewDimensionShare = 0.1f;

    private readonly BlockMath _math = BlockMath.Instance;
    private readonly Problem _problem;
    private readonly Recipe _recipe;
    private readonly Parameters _values, _gradient, _firstMoments, _secondMoments, _average;
    private readonly ArraySegment<float> _vectors;
    private readonly int[] _rows, _terms;
    private SeededRandom _random;
    private int _nextRow, _steps;

    /// <param name="problem">The rows and the loss.</param>
    /// <param name="recipe">The sizes and the rates.</param>
    /// <param name="rows">Those to learn from.</param>
    /// <param name="gates">Each term's first; one with the gate 0 is left out.</param>
    /// <param name="seed">Of the start, and of the rows' order.</param>
    /// <param name="smaller">Parameters of no more dimensions and centers, to go on from.</param>
    public Descent(Problem problem, Recipe recipe, int[] rows, float[] gates, long seed, Parameters? smaller = null)
    {
        _problem = problem;
        _recipe = recipe;
        _rows = [.. rows];
        _nextRow = rows.Length;
        _terms = [.. Enumerable.Range(0, gates.Length).Where(term => gates[term] > 0)];
        _random = new SeededRandom(seed);

        EncodedTable table = problem.Table;
        var shape = new ParameterShape(
            table.VectorCount, gates.Length, recipe.Dimensions, recipe.Centers, problem.Objective.Outputs)
        {
            Heights = problem.Curves?.Length ?? 0,
        };
        _values = new(shape);
        _gradient = new(shape);
        _firstMoments = new(shape);
        _secondMoments = new(shape);
        _average = new(shape);
        _vectors = Aligned.Allocate<float>(_values.Vectors.Length);
        Pass = new BlockPass(table, shape, problem.Curves);

        gates.CopyTo(_values.Gates);
        DrawVectors(smaller is null ? 1 : NewDimensionShare);
        if (smaller is not null)
            CopyRows(smaller.Vectors, shape.Vectors, _values.Vectors, shape.Vectors);
        Expand(_values, _vectors);
        DrawCenters();
        if (smaller is not null)
            TakeHead(smaller);
        _values.All.CopyTo(_average.All);
    }

    /// <summary>Free for others between steps.</summary>
    public BlockPass Pass { get; }

    /// <summary>
    /// A descent that goes on from this one's average, on the same table, with some of its terms and no smaller a size.
    /// </summary>
    public Descent Grown(Problem problem, Recipe recipe, int[] rows, int[] terms, long seed)
    {
        float[] gates = new float[_values.Shape.Terms];
        foreach (int term in terms)
            gates[term] = Math.Max(_average.Gates[term], 1e-6f);
        return new Descent(problem, recipe, rows, gates, seed, _average);
    }

    /// <summary>An expansion of the right shape, for <see cref="CopyAverageTo"/>.</summary>
    public Expansion NewExpansion() =>
        new(_problem.Table, _terms, new Parameters(_values.Shape)) { Curves = _problem.Curves };

    /// <summary>The running average of the parameters, which is smoother than any one step's.</summary>
    public void CopyAverageTo(Expansion expansion)
    {
        _average.All.CopyTo(expansion.Values.All);
        Expand(_average, expansion.Values.Vectors);
    }

    /// <summary>One step, at a share of the recipe's learning rate.</summary>
    [MethodImpl(Jit.Hot)]
    public void Step(float rateShare = 1)
    {
        for (int block = 0; block < _recipe.Blocks; block++)
        {
            DrawRows();
            Pass.Forward(_terms, _vectors, _values, _problem.Mix);
            Pass.Backward(_problem.Objective, _problem.Targets, _values, _gradient);
        }

        _steps++;
        float rate = _recipe.Rate * rateShare * Math.Min(1, (float)_steps / _recipe.WarmUpSteps);
        var unit = new AdamStep(
            Rate: rate / (1 - MathF.Pow(AdamStep.FirstMemory, _steps)),
            Decay: rate,
            SquareCorrection: 1 / (1 - MathF.Pow(AdamStep.SecondMemory, _steps)),
            AverageShare: _recipe.Averaging / (_steps + _recipe.Averaging - 1));
        MoveVectors(unit, rate);
        Move(_values.RangeOf(Part.Gates), unit, _recipe.GateRate, decay: 0);
        Move(_values.RangeOf(Part.Centers), unit, _recipe.CenterRate, decay: 0);
        Move(_values.RangeOf(Part.Coefficients), unit, _recipe.CoefficientRate, _recipe.CoefficientDecay);
        Move(_values.RangeOf(Part.Biases), unit, _recipe.BiasRate, decay: 0);
        Move(_values.RangeOf(Part.Slopes), unit, _recipe.SlopeRate, _recipe.CoefficientDecay);
        Move(_values.RangeOf(Part.Heights), unit, _recipe.BiasRate, decay: 0);
        _problem.Curves?.Project(_values.Heights);

        float shrinkage = rate * _recipe.GateRate * _recipe.GatePenalty;
        foreach (ref float gate in _values.Gates)
            gate = Math.Max(gate - shrinkage, _recipe.MinGate);
        Expand(_values, _vectors);
    }

    [MethodImpl(Jit.Hot)]
    private void MoveVectors(AdamStep unit, float rate)
    {
        // Each term moves less where there are many, so that a point moves as far.
        EncodedTable table = _problem.Table;
        float factor = _recipe.VectorRate / MathF.Sqrt(_terms.Length);
        int dimensions = _recipe.Dimensions;
        Span<float> gates = _values.Gates, gateGradient = _gradient.Gates, vectors = _values.Vectors;
        foreach (int term in _terms)
        {
            TermShape shape = table.Shapes[term];
            Range own = (shape.Start * dimensions)..((shape.Start + shape.Rows) * dimensions);
            gateGradient[term] =
                _math.Contract(shape, table.Scales, table.Tails, gates[term], vectors, _gradient.Vectors);
            Move(own, unit, factor, _recipe.VectorDecay);
            if (_recipe.StepPenalty > 0)
                _math.Shrink(vectors[own], dimensions, rate * factor * MathF.Sqrt(dimensions) * _recipe.StepPenalty);
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Move(Range part, AdamStep unit, float rate, float decay) => _math.Adam(
        unit with { Rate = unit.Rate * rate, Decay = unit.Decay * decay },
        _values.All[part], _gradient.All[part], _firstMoments.All[part], _secondMoments.All[part], _average.All[part]);

    [MethodImpl(Jit.Hot)]
    private void Expand(Parameters parameters, Span<float> vectors)
    {
        EncodedTable table = _problem.Table;
        ReadOnlySpan<float> gates = parameters.Gates, own = parameters.Vectors;
        foreach (int term in _terms)
            _math.Expand(table.Shapes[term], table.Scales, table.Tails, gates[term], own, vectors);
    }

    /// <summary>The next block of a shuffle, which is made as it is used.</summary>
    [MethodImpl(Jit.Hot)]
    private void DrawRows()
    {
        foreach (ref int row in Pass.RowNumbers.AsSpan())
        {
            if (_nextRow == _rows.Length)
                _nextRow = 0;
            int drawn = _nextRow + _random.Next(_rows.Length - _nextRow);
            row = _rows[drawn];
            _rows[drawn] = _rows[_nextRow];
            _rows[_nextRow] = row;
            _nextRow++;
        }
    }

    /// <summary>Each curve starts as a straight line in a random direction, and each level at a random point.</summary>
    private void DrawVectors(float share)
    {
        const float LevelSpread = 0.7f, GapSpread = 0.5f;
        int dimensions = _recipe.Dimensions;
        float unit = share * _recipe.StartSpread / MathF.Sqrt(dimensions * _terms.Length);
        foreach (int term in _terms)
        {
            TermShape shape = _problem.Table.Shapes[term];
            Span<float> own = _values.Vectors.Slice(shape.Start * dimensions, shape.Rows * dimensions);
            AddNoise(own[(shape.Knots * dimensions)..], unit * (shape.Knots > 0 ? GapSpread : LevelSpread));
            if (shape.Knots > 0)
                AddNoise(own[..dimensions], unit);
        }
    }

    /// <summary>Centers start near rows, and the outputs near those of a guess.</summary>
    private void DrawCenters()
    {
        const float CenterSpread = 0.5f, OutputSpread = 0.1f;
        Span<float> centers = _values.Centers;
        for (int start = 0; start < centers.Length; start += Pass.Points.Length)
        {
            DrawRows();
            Pass.Forward(_terms, _vectors, _values, _problem.Mix);
            Pass.Points[..Math.Min(Pass.Points.Length, centers.Length - start)].CopyTo(centers[start..]);
        }
        AddNoise(centers, CenterSpread / MathF.Sqrt(_recipe.Dimensions));
        AddNoise(_values.Coefficients, OutputSpread / MathF.Sqrt(_recipe.Centers));
        _problem.Objective.Start(_problem.Targets.Means()).CopyTo(_values.Biases);
    }

    /// <summary>New centers start with no say, so the function is nearly the same.</summary>
    private void TakeHead(Parameters smaller)
    {
        (_, _, _, int centers, int outputs) = smaller.Shape;
        Vectors.Scale(_values.Centers[..(centers * _recipe.Dimensions)], NewDimensionShare);
        CopyRows(smaller.Centers, centers, _values.Centers, _recipe.Centers);
        _values.Coefficients.Clear();
        CopyRows(smaller.Coefficients, outputs, _values.Coefficients, outputs);
        CopyRows(smaller.Slopes, outputs, _values.Slopes, outputs);
        smaller.Biases.CopyTo(_values.Biases);
        smaller.Heights.CopyTo(_values.Heights);
    }

    /// <summary>Copies a row-major matrix into the top left of a larger one.</summary>
    private static void CopyRows(ReadOnlySpan<float> from, int fromRows, Span<float> to, int toRows)
    {
        int fromWidth = from.Length / fromRows, toWidth = to.Length / toRows;
        for (int row = 0; row < fromRows; row++)
            from.Slice(row * fromWidth, fromWidth).CopyTo(to[(row * toWidth)..]);
    }

    [MethodImpl(Jit.Hot)]
    private void AddNoise(Span<float> values, float deviation)
    {
        foreach (ref float value in values)
            value += deviation * (float)_random.NextNormal();
    }
}
