using System.Runtime.CompilerServices;

namespace FastKernelCore;

/// <summary>The product of a lower triangle, taken as symmetric, and a vector. It reads each entry once.</summary>
internal unsafe struct SymmetricTimesVector : IVectorWork<double>
{
    private const int Rows = 4;

    private double* _matrix, _vector, _result;
    private nint _stride, _order;

    /// <summary>
    /// result += A × vector, for the leading block of <paramref name="matrix"/> that has the vector's order.
    /// </summary>
    public static void Add(Matrix matrix, ReadOnlySpan<double> vector, Span<double> result)
    {
        Guard.Room(Math.Min(matrix.Rows, result.Length), vector.Length, nameof(vector));
        fixed (double* a = matrix.Values, x = vector, y = result)
        {
            SymmetricTimesVector work = new()
            {
                _matrix = a,
                _vector = x,
                _result = y,
                _stride = matrix.Columns,
                _order = vector.Length,
            };
            Lanes.Run<double, SymmetricTimesVector>(ref work);
        }
    }

    [MethodImpl(Jit.Loop)]
    public readonly void Run<TVector, TLanes>()
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, double>
    {
        double* x = _vector, y = _result;
        nint top = 0;
        for (; top + Rows <= _order; top += Rows)
        {
            double* a0 = _matrix + top * _stride, a1 = a0 + _stride, a2 = a1 + _stride, a3 = a2 + _stride;
            TVector x0 = TLanes.Broadcast(x[top]), x1 = TLanes.Broadcast(x[top + 1]);
            TVector x2 = TLanes.Broadcast(x[top + 2]), x3 = TLanes.Broadcast(x[top + 3]);
            TVector s0 = default, s1 = default, s2 = default, s3 = default;
            nint j = 0;
            for (; j + TLanes.Count <= top; j += TLanes.Count)
            {
                TVector b0 = TLanes.Load(a0 + j), b1 = TLanes.Load(a1 + j);
                TVector b2 = TLanes.Load(a2 + j), b3 = TLanes.Load(a3 + j);
                TVector across = TLanes.Load(x + j), down = TLanes.Load(y + j);
                (s0, s1) = (TLanes.MultiplyAdd(b0, across, s0), TLanes.MultiplyAdd(b1, across, s1));
                (s2, s3) = (TLanes.MultiplyAdd(b2, across, s2), TLanes.MultiplyAdd(b3, across, s3));
                down = TLanes.MultiplyAdd(b1, x1, TLanes.MultiplyAdd(b0, x0, down));
                TLanes.Store(TLanes.MultiplyAdd(b3, x3, TLanes.MultiplyAdd(b2, x2, down)), y + j);
            }
            y[top] += TLanes.Sum(s0);
            y[top + 1] += TLanes.Sum(s1);
            y[top + 2] += TLanes.Sum(s2);
            y[top + 3] += TLanes.Sum(s3);
            for (nint i = top; i < top + Rows; i++)
                FinishRow(i, j);
        }
        for (; top < _order; top++)
            FinishRow(top, 0);
    }

    [MethodImpl(Jit.Inline)]
    private readonly void FinishRow(nint i, nint from)
    {
        double* row = _matrix + i * _stride;
        double own = _vector[i], sum = row[i] * own;
        for (nint j = from; j < i; j++)
        {
            sum += row[j] * _vector[j];
            _result[j] += row[j] * own;
        }
        _result[i] += sum;
    }
}
