namespace FastKernelCore.Onnx;

/// <summary>
/// A value in a graph. Each operation on it adds a node, and broadcasts as NumPy does. Axis 0 counts the rows.
/// </summary>
internal sealed record Tensor(Graph Graph, string Name)
{
    public static Tensor operator +(Tensor left, Tensor right) => left.Apply("Add", right);

    public static Tensor operator +(Tensor left, double right) => left + left.Graph.Scalar(right);

    public static Tensor operator -(Tensor left, Tensor right) => left.Apply("Sub", right);

    public static Tensor operator -(Tensor value) => value.Apply("Neg");

    public static Tensor operator *(Tensor left, Tensor right) => left.Apply("Mul", right);

    public static Tensor operator *(Tensor left, double right) => left * left.Graph.Scalar(right);

    public static Tensor operator /(Tensor left, Tensor right) => left.Apply("Div", right);

    public Tensor Apply(string operation, params Tensor[] others) => Graph.Node(operation, [this, .. others]);

    public Tensor Apply(string operation, double other) => Apply(operation, Graph.Scalar(other));

    /// <summary>
    /// Never put a scalar factor next to this: ONNX Runtime would fuse the two, and round the factor to a float.
    /// </summary>
    public Tensor Times(Matrix matrix) => Apply("MatMul", Graph.Table(matrix));

    public Tensor Clamp(double min, double max) => Apply("Max", min).Apply("Min", max);

    public Tensor AsNumbers() => Cast(ElementType.Double);

    public Tensor AsIntegers() => Cast(ElementType.Int64);

    public Tensor IsNaN() => Apply("Equal", this).Apply("Not");

    /// <summary>For Booleans: the first where they are true, and the second elsewhere.</summary>
    public Tensor Choose(Tensor ifTrue, Tensor ifFalse) => Apply("Where", ifTrue, ifFalse);

    /// <summary>Through integers, since many releases of ONNX Runtime have no Floor for doubles.</summary>
    public Tensor Floor()
    {
        Tensor whole = Clamp(-1e18, 1e18).AsIntegers().AsNumbers();
        return whole - whole.Apply("Greater", this).AsNumbers();
    }

    /// <summary>Axis 0 gives way to the shape of the indices.</summary>
    public Tensor At(Tensor indices) => Apply("Gather", indices);

    /// <summary>Axis 1 gives way to the shape of the indices.</summary>
    public Tensor Take(Tensor indices) => Graph.Node("Gather", [this, indices], Protos.Attribute("axis", 1));

    public Tensor Columns(int start, int count) => Take(Graph.Integers(Enumerable.Range(start, count), count));

    public Tensor Beside(Tensor right) => Graph.Node("Concat", [this, right], Protos.Attribute("axis", 1));

    public Tensor WithAxis(int axis) => Apply("Unsqueeze", Graph.Integers([axis], 1));

    public Tensor Sum(int axis, bool keep = false) =>
        Graph.Node("ReduceSum", [this, Graph.Integers([axis], 1)], Protos.Attribute("keepdims", keep ? 1 : 0));

    public Tensor Min(int axis, bool keep = false) =>
        Graph.Node("ReduceMin", [this], Protos.ListOfOne("axes", axis), Protos.Attribute("keepdims", keep ? 1 : 0));

    public Tensor Squared() => this * this;

    /// <summary>
    /// For rows × functions × 1: Σ slope × (x, held within a piece, less the piece's anchor). Tables are functions
    /// × pieces.
    /// </summary>
    public Tensor Piecewise(Matrix lows, Matrix highs, Matrix anchors, Matrix slopes)
    {
        Tensor held = Apply("Max", Graph.Table(lows)).Apply("Min", Graph.Table(highs));
        return ((held - Graph.Table(anchors)) * Graph.Table(slopes)).Sum(2);
    }

    private Tensor Cast(ElementType type) => Graph.Node("Cast", [this], Protos.Attribute("to", (long)type));
}
