namespace FastKernelCore.Onnx;

/// <summary>A value in a graph. Each operation on it adds a node, and broadcasts as NumPy does. Axis 0 counts the rows.</summary>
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

    public Tensor Clamp(double least, double largest) => Apply("Max", least).Apply("Min", largest);

    public Tensor AsNumbers() => Graph.Node("Cast", [this], Protos.Attribute("to", (long)ElementType.Double));

    /// <summary>Axis 1 gives way to the shape of the indices.</summary>
    public Tensor Take(Tensor indices) => Graph.Node("Gather", [this, indices], Protos.Attribute("axis", 1));

    public Tensor Columns(int start, int count) => Take(Graph.Integers(Enumerable.Range(start, count), count));

    public Tensor Beside(Tensor right) => Graph.Node("Concat", [this, right], Protos.Attribute("axis", 1));

    public Tensor WithAxis(int axis) => Apply("Unsqueeze", Graph.Integers([axis], 1));

    public Tensor Sum(int axis, bool keep = false) =>
        Graph.Node("ReduceSum", [this, Graph.Integers([axis], 1)], Protos.Attribute("keepdims", keep ? 1 : 0));

    public Tensor Least(int axis, bool keep = false) =>
        Graph.Node("ReduceMin", [this], Protos.ListOfOne("axes", axis), Protos.Attribute("keepdims", keep ? 1 : 0));

    public Tensor Squared() => this * this;

    /// <summary>
    /// For rows × functions × 1: Σ slope × (x, held within a piece, less the piece's anchor). Tables are functions × pieces.
    /// </summary>
    public Tensor Piecewise(Matrix lows, Matrix highs, Matrix anchors, Matrix slopes) =>
        ((Apply("Max", Graph.Table(lows)).Apply("Min", Graph.Table(highs)) - Graph.Table(anchors)) * Graph.Table(slopes)).Sum(2);
}
