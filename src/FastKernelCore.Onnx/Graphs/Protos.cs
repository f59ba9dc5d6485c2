using Google.Protobuf;

namespace FastKernelCore.Onnx;

/// <summary>TensorProto.DataType.</summary>
internal enum ElementType
{
    Int64 = 7,
    Text = 8,
    Boolean = 9,
    Double = 11,
}

/// <summary>The messages of onnx.proto that an export needs. The numbers are their fields'.</summary>
internal static class Protos
{
    /// <summary>Stands in a shape for the number of rows, which is free.</summary>
    public const int Batch = -1;

    private const int IrVersion = 8, Opset = 17, IntAttribute = 2, GraphAttribute = 5, IntsAttribute = 7;

    public static Message Model(Message graph, string description, IEnumerable<(string Key, string Value)> metadata) =>
        metadata.Aggregate(
            new Message().Add(1, IrVersion).Add(2, "FastKernelCore").Add(6, description).Add(7, graph)
                .Add(8, new Message().Add(2, Opset)),
            (model, entry) => model.Add(14, new Message().Add(1, entry.Key).Add(2, entry.Value)));

    public static Message Graph(
        string name, List<Message> nodes, List<Message> constants, List<Message> inputs, List<Message> outputs)
    {
        Message graph = new Message().Add(2, name);
        nodes.ForEach(node => graph.Add(1, node));
        constants.ForEach(constant => graph.Add(5, constant));
        inputs.ForEach(input => graph.Add(11, input));
        outputs.ForEach(output => graph.Add(12, output));
        return graph;
    }

    public static Message Node(string operation, IEnumerable<string> inputs, string output, Message[] attributes) =>
        attributes.Aggregate(
            inputs.Aggregate(new Message(), (node, input) => node.Add(1, input)).Add(2, output).Add(4, operation),
            (node, attribute) => node.Add(5, attribute));

    public static Message Attribute(string name, long value) => new Message().Add(1, name).Add(3, value).Add(20, IntAttribute);

    public static Message Attribute(string name, Message graph) =>
        new Message().Add(1, name).Add(6, graph).Add(20, GraphAttribute);

    public static Message ListOfOne(string name, long value) => new Message().Add(1, name).Add(8, value).Add(20, IntsAttribute);

    /// <summary>ONNX stores raw values little-endian, as do the machines that this library runs on.</summary>
    public static Message Tensor(string name, ElementType type, int[] shape, ReadOnlySpan<byte> raw) =>
        TensorHead(name, type, shape).Add(9, ByteString.CopyFrom(raw));

    public static Message Tensor(string name, IReadOnlyList<string> texts) =>
        texts.Aggregate(TensorHead(name, ElementType.Text, [texts.Count]), (tensor, text) => tensor.Add(6, text));

    /// <summary>A null shape is left open.</summary>
    public static Message ValueInfo(string name, ElementType type, int[]? shape)
    {
        Message tensor = new Message().Add(1, (long)type);
        if (shape is not null)
        {
            tensor.Add(2, shape.Aggregate(
                new Message(),
                (all, size) => all.Add(1, size == Batch ? new Message().Add(2, "rows") : new Message().Add(1, size))));
        }
        return new Message().Add(1, name).Add(2, new Message().Add(1, tensor));
    }

    private static Message TensorHead(string name, ElementType type, int[] shape) =>
        shape.Aggregate(new Message(), (tensor, size) => tensor.Add(1, size)).Add(2, (long)type).Add(8, name);
}
