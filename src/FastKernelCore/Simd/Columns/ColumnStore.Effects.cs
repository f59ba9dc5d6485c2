using System.Runtime.CompilerServices;

namespace FastKernelCore;

// Effects: the product of each column's vector with a gradient.
internal sealed unsafe partial class ColumnStore
{
    /// <summary>For a wide row, and a gradient that was found in double. One effect for each input.</summary>
    public void Project(ReadOnlySpan<double> row, ReadOnlySpan<double> gradient, Span<double> effects)
    {
        double largest = double.Epsilon;
        foreach (double value in gradient)
            largest = Math.Max(largest, Math.Abs(value));
        float* narrow = stackalloc float[MaxDimensions];
        for (int d = 0; d < Dimensions; d++)
            narrow[d] = (float)(gradient[d] / largest);
        Project<float, ScalarLane<float>, WideForm>(row, narrow, largest, effects);
    }

    /// <summary>Writes scale × (its vector · gradient) for each input, and 0 for one that is not in use.</summary>
    [MethodImpl(Jit.Loop)]
    public void Project<TVector, TLanes, TForm>(
        ReadOnlySpan<double> row, float* gradient, double scale, Span<double> effects)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
        where TForm : struct, IRowForm
    {
        effects.Clear();
        nint dimensions = Dimensions;
        fixed (double* values = row)
            _shortCurves.Project<TVector, TLanes, TForm>(values, gradient, scale, effects);
        for (PackedColumn* column = _longCurves; column < _longCurvesEnd; column++)
        {
            double value = row[TForm.IsWide ? column->Feature : column->Input];
            float* vector = column->Vectors + dimensions * column->Find(value, out float fraction);
            float product = Dot<TVector, TLanes>(vector, gradient);
            if (fraction != 0)
                product += fraction * (Dot<TVector, TLanes>(vector + dimensions, gradient) - product);
            effects[column->Input] += scale * product;
        }

        if (TForm.IsWide)
        {
            ProjectWideLevels<TVector, TLanes>(row, gradient, scale, effects);
            return;
        }
        for (PackedColumn* column = _levels; column < _levelsEnd; column++)
        {
            float* vector = column->Vectors + dimensions * column->LevelOf(row[column->Input]);
            effects[column->Input] += scale * Dot<TVector, TLanes>(vector, gradient);
        }
        GC.KeepAlive(this);
    }

    [MethodImpl(Jit.Loop)]
    private void ProjectWideLevels<TVector, TLanes>(
        ReadOnlySpan<double> row, float* gradient, double scale, Span<double> effects)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
    {
        float* shares = stackalloc float[MaxDimensions];
        fixed (double* values = row)
        {
            for (PackedColumn* column = _levels; column < _levelsEnd; column++)
            {
                double* places = values + column->Feature;
                nint level = double.IsNaN(*places) ? column->Levels + 1 : column->LevelOf(places);
                if (level < 0)
                {
                    new Span<float>(shares, Dimensions).Clear();
                    AddShares(column, places, shares);
                }
                float* vector = level < 0 ? shares : column->Vectors + level * Dimensions;
                effects[column->Input] += scale * Dot<TVector, TLanes>(vector, gradient);
            }
        }
        GC.KeepAlive(this);
    }

    [MethodImpl(Jit.Inline)]
    private float Dot<TVector, TLanes>(float* vector, float* gradient)
        where TVector : unmanaged
        where TLanes : struct, ILanes<TVector, float>
    {
        TVector sum = default;
        for (nint d = 0; d < Dimensions; d += TLanes.Count)
            sum = TLanes.MultiplyAdd(TLanes.Load(vector + d), TLanes.Load(gradient + d), sum);
        return TLanes.Sum(sum);
    }
}
