namespace FastKernelCore;

/// <summary>What a descent may move, besides the zoom.</summary>
[Flags]
internal enum Freedom
{
    None = 0,
    Penalty = 1,
    Widths = 2,
    Bends = 4,
    Mix = 8,
    Centers = 16,
    All = Penalty | Widths | Bends | Mix | Centers,
}

/// <summary>The gradient of the evidence.</summary>
/// <param name="Rises">By each segment's rise, warp after warp.</param>
/// <param name="Mix">By the mix; empty if there is none.</param>
/// <param name="Centers">By the centers' places.</param>
/// <param name="LogPenalty">By log λ.</param>
internal sealed record Gradient(double[] Rises, double[] Mix, double[] Centers, double LogPenalty);

/// <summary>A geometry as a vector of steps from where a descent starts, and the prior that keeps those steps modest.</summary>
internal sealed class Coordinates
{
    /// <summary>Each kind of coordinate is stretched so that all have a like curvature.</summary>
    private const double PenaltyUnit = 2, MixUnit = 0.3, CenterUnit = 0.5;

    /// <summary>The prior's weights on squares, in nats.</summary>
    private const double WidthPrior = 0.1, BendPrior = 2, MixPrior = 20;

    /// <summary>Beyond these the system is singular to rounding, or the model constant.</summary>
    private const double LeastLogPenalty = -14, LargestLogPenalty = 8;

    private readonly Geometry _start;
    private readonly Freedom _freedom;
    private readonly int[] _groups, _firstBend;
    private readonly int _firstMix, _firstCenter;

    public Coordinates(Geometry start, Freedom freedom)
    {
        (_start, _freedom) = (start, freedom);
        Dictionary<int, int> places = [];
        _groups = [.. start.Warps.Select(warp => warp.Grid.Group)
            .Select(group => places.TryGetValue(group, out int place) ? place : places[group] = 2 + places.Count)];
        _firstBend = new int[_groups.Length + 1];
        _firstBend[0] = 2 + places.Count;
        for (int j = 0; j < _groups.Length; j++)
            _firstBend[j + 1] = _firstBend[j] + start.Warps[j].Bends.Length;
        _firstMix = _firstBend[^1];
        _firstCenter = _firstMix + (freedom.HasFlag(Freedom.Mix) ? start.Mix?.Values.Length ?? 0 : 0);
        Length = _firstCenter + (freedom.HasFlag(Freedom.Centers) ? start.Offsets.Values.Length : 0);
    }

    public int Length { get; }

    public Geometry At(double[] point)
    {
        double[] Moved(double[] values, int first, double unit)
        {
            double[] moved = [.. values];
            Vectors.AddScaled<double>(moved, unit, point.AsSpan(first));
            return moved;
        }

        Matrix? MovedMatrix(Matrix? matrix, int first, int end, double unit) =>
            first == end ? matrix : new(Moved(matrix!.Values, first, unit), matrix.Rows, matrix.Columns);

        return _start with
        {
            Zoom = _start.Zoom + point[0],
            LogPenalty = _start.LogPenalty + PenaltyUnit * point[1],
            Warps = [.. _start.Warps.Select((warp, j) =>
                new WarpShape(warp.Grid, warp.Width + point[_groups[j]], Moved(warp.Bends, _firstBend[j], 1)))],
            Mix = MovedMatrix(_start.Mix, _firstMix, _firstCenter, MixUnit),
            Offsets = MovedMatrix(_start.Offsets, _firstCenter, Length, CenterUnit)!,
        };
    }

    /// <summary>Fills in the gradient of the evidence plus the prior by the coordinates, and returns the prior.</summary>
    public double Chain(Geometry at, Gradient evidence, double[] gradient)
    {
        Array.Clear(gradient);
        double excess = at.LogPenalty - Math.Clamp(at.LogPenalty, LeastLogPenalty, LargestLogPenalty), prior = 0;
        if (_freedom.HasFlag(Freedom.Penalty))
            (prior, gradient[1]) = (100 * excess * excess, PenaltyUnit * (evidence.LogPenalty + 200 * excess));
        bool widths = _freedom.HasFlag(Freedom.Widths), bends = _freedom.HasFlag(Freedom.Bends);
        bool[] counted = new bool[_firstBend[0]];
        foreach ((int j, WarpShape warp) in at.Warps.Index())
        {
            double[] rises = warp.Rises(at.Zoom);
            double whole = 0;
            for (int k = 0; k < rises.Length; k++)
            {
                double own = rises[k] * evidence.Rises[_firstBend[j] - _firstBend[0] + k];
                whole += own;
                prior += BendPrior * warp.Bends[k] * warp.Bends[k];
                gradient[_firstBend[j] + k] = bends ? own + 2 * BendPrior * warp.Bends[k] : 0;
            }
            double weight = counted[_groups[j]] ? 0 : WidthPrior;
            (counted[_groups[j]], prior, gradient[0]) = (true, prior + weight * warp.Width * warp.Width, gradient[0] + whole);
            gradient[_groups[j]] += widths ? whole + 2 * weight * warp.Width : 0;
        }
        if (_firstCenter > _firstMix)
        {
            Span<double> own = gradient.AsSpan(_firstMix.._firstCenter);
            Vectors.Subtract(at.Mix!.Values, at.FirstMix!.Values, own);
            prior += MixPrior * Vectors.Dot<double>(own, own);
            Vectors.Scale(own, 2 * MixPrior * MixUnit);
            Vectors.AddScaled<double>(own, MixUnit, evidence.Mix);
        }
        if (Length > _firstCenter)
            Vectors.AddScaled<double>(gradient.AsSpan(_firstCenter), CenterUnit, evidence.Centers);
        return prior;
    }
}
