using Google.Protobuf;

namespace FastKernelCore.Onnx;

/// <summary>The messages of onnx.proto that an export needs. The numbers are their fields'.</summary>
internal static class Protos
{
    /// <summary>Stands in a shape for the number of rows, which is free.</summary>
    public const int Batch = -1;

    /// <summary>The only operator that is taken from ONNX's set for classical machine learning.</summary>
    public const string LabelEncoder = "LabelEncoder";

    private const string MLDomain = "ai.onnx.ml";
    private const int IrVersion = 8, Opset = 17, MLOpset = 2;
    private const int OneFloat = 1, OneInteger = 2, OneText = 3, OneGraph = 5, Floats = 6, Integers = 7, Texts = 8;

    public static Message Model(
        Message graph, string description, IEnumerable<(string Key, string Value)> metadata, bool looksUpText)
    {
        Message model = new Message().Add(1, IrVersion).Add(2, "FastKernelCore").Add(6, description).Add(7, graph)
            .Add(8, new Message().Add(2, Opset));
        if (looksUpText)
            model.Add(8, new Message().Add(1, MLDomain).Add(2, MLOpset));
        foreach ((string key, string value) in metadata)
            model.Add(14, new Message().Add(1, key).Add(2, value));
        return model;
    }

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

    public static Message Node(string operation, IEnumerable<string> inputs, string output, Message[] attributes)
    {
        Message node = inputs.Aggregate(new Message(), (all, input) => all.Add(1, input))
            .Add(2, output).Add(4, operation);
        foreach (Message attribute in attributes)
            node.Add(5, attribute);
        return operation == LabelEncoder ? node.Add(7, MLDomain) : node;
    }

    public static Message Attribute(string name, long value) => AttributeHead(name, OneInteger).Add(3, value);

    public static Message Attribute(string name, string text) => AttributeHead(name, OneText).Add(4, text);

    public static Message Attribute(string name, Message graph) => AttributeHead(name, OneGraph).Add(6, graph);

    public static Message Attribute(string name, IEnumerable<float> values) =>
        values.Aggregate(AttributeHead(name, Floats), (attribute, value) => attribute.AddFloat(7, value));

    public static Message Attribute(string name, IEnumerable<string> texts) =>
        texts.Aggregate(AttributeHead(name, Texts), (attribute, text) => attribute.Add(9, text));

    public static Message FloatAttribute(string name, float value) => AttributeHead(name, OneFloat).AddFloat(2, value);

    public static Message ListOfOne(string name, long value) => AttributeHead(name, Integers).Add(8, value);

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
            var sizes = new Message();
            foreach (int size in shape)
                sizes.Add(1, size == Batch ? new Message().Add(2, "rows") : new Message().Add(1, size));
            tensor.Add(2, sizes);
        }
        return new Message().Add(1, name).Add(2, new Message().Add(1, tensor));
    }

    private static Message AttributeHead(string name, int type) => new Message().Add(1, name).Add(20, type);

    private static Message TensorHead(string name, ElementType type, int[] shape) =>
        shape.Aggregate(new Message(), (tensor, size) => tensor.Add(1, size)).Add(2, (long)type).Add(8, name);
}
