using System.Numerics;
using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>Gradient boosting as one fold of a cross-validation. Each round adds a tree for each output.</summary>
internal sealed class BoostingFold : IFoldFit
{
    public const int RoundsPerEpoch = 8;

    private const int Rows = BlockMath.Rows;

    private readonly BinnedTable _table;
    private readonly Objective _objective;
    private readonly TreeGrower _grower;
    private readonly int[] _training, _heldOut;
    private readonly float[] _start, _outputs, _targets, _weights, _gradient, _curvature;
    private readonly Vector2[][] _derivatives;
    private readonly byte[] _leaves;
    private readonly List<Tree> _trees = [];
    private int _keptTrees;

    public BoostingFold(BinnedTable table, Goal goal, TreeGrower grower, int[] training, int[] heldOut)
    {
        (Objective objective, Targets targets, _) = goal;
        _table = table;
        _objective = objective;
        _grower = grower;
        _training = training;
        _heldOut = heldOut;
        _start = objective.Start(targets.Means());
        _outputs = Forest.StartOf(_start, table.Count);
        _targets = new float[_outputs.Length];
        for (int i = 0; i < targets.Values.Length; i++)
            _targets[Forest.PlaceOf(i / _start.Length, i % _start.Length, _start.Length)] = targets.Values[i];

        int padded = BinnedTable.Padded(table.Count);
        _weights = new float[padded];
        targets.Weights.CopyTo(_weights, 0);
        _leaves = new byte[padded];
        _gradient = new float[_start.Length * Rows];
        _curvature = new float[_start.Length * Rows];
        _derivatives = Array.ConvertAll(_start, _ => new Vector2[padded]);
    }

    [MethodImpl(Jit.Hot)]
    public void RunEpoch(Span<float> heldOutOutputs, CancellationToken cancellation)
    {
        int outputs = _start.Length;
        for (int round = 0; round < RoundsPerEpoch; round++)
        {
            Differentiate();
            for (int output = 0; output < outputs; output++)
            {
                cancellation.ThrowIfCancellationRequested();
                Tree tree = _grower.Grow(_training, _derivatives[output]);
                tree.AddTo(_table, _leaves, _outputs.AsSpan(output * Rows), outputs * Rows);
                _trees.Add(tree);
            }
        }

        heldOutOutputs.Clear();
        for (int i = 0; i < _heldOut.Length; i++)
            Forest.AddRow(_outputs, _heldOut[i], 1, heldOutOutputs.Slice(i * outputs, outputs));
    }

    public void Keep() => _keptTrees = _trees.Count;

    public IPredictor Best() => new Forest(_table, _start, [.. _trees.Take(_keptTrees)]);

    [MethodImpl(Jit.Hot)]
    private void Differentiate()
    {
        for (int top = 0; top < _weights.Length; top += Rows)
        {
            Range block = (top * _start.Length)..((top + Rows) * _start.Length);
            ReadOnlySpan<float> weights = _weights.AsSpan(top, Rows);
            _objective.Gradient(_outputs.AsSpan(block), _targets.AsSpan(block), weights, _gradient);
            _objective.Curvature(_outputs.AsSpan(block), weights, _curvature);
            for (int output = 0; output < _start.Length; output++)
            {
                Span<Vector2> own = _derivatives[output].AsSpan(top, Rows);
                for (int i = 0; i < own.Length; i++)
                    own[i] = new(_gradient[output * Rows + i], _curvature[output * Rows + i]);
            }
        }
    }
}
