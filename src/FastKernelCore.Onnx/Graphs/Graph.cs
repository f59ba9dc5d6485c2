using System.Runtime.InteropServices;

namespace FastKernelCore.Onnx;

/// <summary>
/// A graph under construction. The nodes of a loop's body go into a scope of their own, and can use all before it.
/// </summary>
/// <param name="columns">The inputs that are named by the user. No other value may have their names.</param>
internal sealed class Graph(IEnumerable<string> columns)
{
    private readonly HashSet<string> _taken = [.. columns];
    private readonly List<Message> _constants = [], _inputs = [], _outputs = [];
    private List<Message> _nodes = [];
    private int _names;

    public List<string> OutputNames { get; } = [];

    public bool LooksUpText { get; private set; }

    public Tensor Input(string name, ElementType type, params int[] rowShape)
    {
        _inputs.Add(Protos.ValueInfo(name, type, [Protos.Batch, .. rowShape]));
        return new(this, name);
    }

    /// <summary>One value for each row, or <paramref name="columns"/> of them.</summary>
    public void Output(string name, Tensor value, int? columns = null, ElementType type = ElementType.Double)
    {
        name = Unused(name);
        OutputNames.Add(name);
        _nodes.Add(Protos.Node("Identity", [value.Name], name, []));
        _outputs.Add(Protos.ValueInfo(name, type, columns is int count ? [Protos.Batch, count] : [Protos.Batch]));
    }

    public Tensor Node(string operation, Tensor[] inputs, params Message[] attributes)
    {
        Tensor result = Fresh();
        LooksUpText |= operation == Protos.LabelEncoder;
        _nodes.Add(Protos.Node(operation, inputs.Select(input => input.Name), result.Name, attributes));
        return result;
    }

    public Tensor Scalar(double value) => Constant<double>(ElementType.Double, [value], []);

    public Tensor Vector(ReadOnlySpan<double> values) => Constant(ElementType.Double, values, [values.Length]);

    public Tensor Table(Matrix matrix) => Table(matrix.AsRows().Values.Span, matrix.Rows, matrix.Columns);

    public Tensor Table(ReadOnlySpan<double> values, int rows, int columns) =>
        Constant(ElementType.Double, values, [rows, columns]);

    public Tensor Integers(IEnumerable<int> values, params int[] shape) =>
        Constant<long>(ElementType.Int64, [.. values.Select(value => (long)value)], shape);

    public Tensor Booleans(bool[] values, params int[] shape) => Constant<bool>(ElementType.Boolean, values, shape);

    public Tensor Texts(IReadOnlyList<string> texts)
    {
        Tensor result = Fresh();
        _constants.Add(Protos.Tensor(result.Name, texts));
        return result;
    }

    /// <summary>
    /// The state after at most so many turns. The body gets the turn, from 0, and may say whether to go on.
    /// </summary>
    public Tensor Loop(int turns, Tensor start, Func<Tensor, Tensor, (Tensor State, Tensor? GoOn)> body)
    {
        List<Message> outerNodes = _nodes;
        _nodes = [];
        Tensor turn = Fresh(), going = Fresh(), state = Fresh();
        (Tensor next, Tensor? goOn) = body(turn, state);
        goOn ??= going.Apply("Identity");
        List<Message> inputs = [Protos.ValueInfo(turn.Name, ElementType.Int64, shape: []), .. Carried(going, state)];
        Message inner = Protos.Graph(Fresh().Name, _nodes, constants: [], inputs, outputs: Carried(goOn, next));
        _nodes = outerNodes;
        return Node("Loop", [Integers([turns]), Booleans([true]), start], Protos.Attribute("body", inner));

        static List<Message> Carried(Tensor flag, Tensor state) =>
        [
            Protos.ValueInfo(flag.Name, ElementType.Boolean, shape: []),
            Protos.ValueInfo(state.Name, ElementType.Double, shape: null),
        ];
    }

    public Message Finish(string name) => Protos.Graph(name, _nodes, _constants, _inputs, _outputs);

    private Tensor Fresh() => new(this, Unused($"t{_names++}"));

    private string Unused(string name) => _taken.Contains(name) ? Unused(name + "_") : name;

    private Tensor Constant<T>(ElementType type, ReadOnlySpan<T> values, int[] shape)
        where T : struct
    {
        OnnxExport.RequireRoom((long)values.Length * sizeof(double));
        Tensor result = Fresh();
        _constants.Add(Protos.Tensor(result.Name, type, shape, MemoryMarshal.AsBytes(values)));
        return result;
    }
}
