namespace FastKernelCore;

/// <summary>A geometry as a vector of moves from a descent's start, and the prior that keeps them small.</summary>
/// <remarks>A point holds the zoom, log λ, each warp's width, each one's bends, the mix and the centers.</remarks>
internal sealed class Coordinates
{
    private const int Zoom = 0, Penalty = 1, FirstWidth = 2;

    /// <summary>Each kind of coordinate is stretched so that all have a like curvature.</summary>
    private const double PenaltyUnit = 2, MixUnit = 0.3, CenterUnit = 0.5;

    /// <summary>The prior's weights on squares, in nats.</summary>
    private const double WidthPrior = 0.1, BendPrior = 2, MixPrior = 20;

    /// <summary>Beyond these the system is singular to rounding, or the model constant.</summary>
    private const double MinLogPenalty = -14, MaxLogPenalty = 8;

    /// <summary>The prior's weight on the square of log λ's distance beyond those.</summary>
    private const double BarrierPrior = 100;

    private readonly Geometry _start;
    private readonly Trainable _trainable;

    /// <summary>For each warp, and then the end of the last.</summary>
    private readonly int[] _firstBend;

    private readonly int _firstMix, _firstCenter;

    public Coordinates(Geometry start, Trainable trainable)
    {
        _start = start;
        _trainable = trainable;
        _firstBend = new int[start.Warps.Length + 1];
        _firstBend[0] = FirstWidth + start.Warps.Length;
        for (int j = 0; j < start.Warps.Length; j++)
            _firstBend[j + 1] = _firstBend[j] + start.Warps[j].Bends.Length;
        _firstMix = _firstBend[^1];
        _firstCenter = _firstMix + (MovesMix ? start.Mix!.Values.Length : 0);
        Length = _firstCenter + (MovesCenters ? start.Offsets.Values.Length : 0);
    }

    public int Length { get; }

    private bool MovesMix => _trainable.HasFlag(Trainable.Mix) && _start.Mix is not null;

    private bool MovesCenters => _trainable.HasFlag(Trainable.Centers);

    public Geometry At(double[] point)
    {
        double[] Moved(double[] values, int first, double unit)
        {
            double[] moved = [.. values];
            Vectors.AddScaled<double>(moved, unit, point.AsSpan(first));
            return moved;
        }

        Matrix MovedMatrix(Matrix matrix, int first, double unit) =>
            new(Moved(matrix.Values, first, unit), matrix.Rows, matrix.Columns);

        WarpShape MovedWarp(WarpShape warp, int j) =>
            new(warp.Grid, warp.Width + point[FirstWidth + j], Moved(warp.Bends, _firstBend[j], unit: 1));

        return _start with
        {
            Zoom = _start.Zoom + point[Zoom],
            LogPenalty = _start.LogPenalty + PenaltyUnit * point[Penalty],
            Warps = [.. _start.Warps.Select(MovedWarp)],
            Mix = MovesMix ? MovedMatrix(_start.Mix!, _firstMix, MixUnit) : _start.Mix,
            Offsets = MovesCenters ? MovedMatrix(_start.Offsets, _firstCenter, CenterUnit) : _start.Offsets,
        };
    }

    /// <summary>Fills in the gradient of evidence plus prior by the coordinates, and returns the prior.</summary>
    public double Chain(Geometry at, GeometryGradient evidence, double[] gradient)
    {
        Array.Clear(gradient);
        double prior = 0;
        if (_trainable.HasFlag(Trainable.Penalty))
        {
            double excess = at.LogPenalty - Math.Clamp(at.LogPenalty, MinLogPenalty, MaxLogPenalty);
            prior += BarrierPrior * excess * excess;
            gradient[Penalty] = PenaltyUnit * (evidence.LogPenalty + 2 * BarrierPrior * excess);
        }
        for (int j = 0; j < at.Warps.Length; j++)
            prior += ChainWarp(at, j, evidence.Rises.AsSpan(_firstBend[j] - _firstBend[0]), gradient);
        if (MovesMix)
        {
            Span<double> mixGradient = gradient.AsSpan(_firstMix.._firstCenter);
            Vectors.Subtract(at.Mix!.Values, at.FirstMix!.Values, mixGradient);
            prior += MixPrior * Vectors.Dot<double>(mixGradient, mixGradient);
            Vectors.Scale(mixGradient, 2 * MixPrior * MixUnit);
            Vectors.AddScaled<double>(mixGradient, MixUnit, evidence.Mix);
        }
        if (MovesCenters)
            Vectors.AddScaled<double>(gradient.AsSpan(_firstCenter), CenterUnit, evidence.Centers);
        return prior;
    }

    /// <summary>The same for one warp. A rise is proportional to exp(zoom + width + bend).</summary>
    private double ChainWarp(Geometry at, int j, ReadOnlySpan<double> riseGradient, double[] gradient)
    {
        WarpShape warp = at.Warps[j];
        double[] logGradient = warp.Rises(at.Zoom);
        Vectors.Multiply(logGradient, riseGradient[..logGradient.Length]);
        double total = Vectors.Sum(logGradient);
        gradient[Zoom] += total;
        if (_trainable.HasFlag(Trainable.Widths))
            gradient[FirstWidth + j] = total + 2 * WidthPrior * warp.Width;
        if (_trainable.HasFlag(Trainable.Bends))
        {
            for (int k = 0; k < logGradient.Length; k++)
                gradient[_firstBend[j] + k] = logGradient[k] + 2 * BendPrior * warp.Bends[k];
        }
        return WidthPrior * warp.Width * warp.Width + BendPrior * Vectors.Dot<double>(warp.Bends, warp.Bends);
    }
}
