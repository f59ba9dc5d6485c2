namespace FastKernelCore.Onnx;

/// <summary>How a graph takes its rows.</summary>
public enum OnnxInput
{
    /// <summary>One matrix of doubles, <c>features</c>, with a 0/1 place for each category.</summary>
    Features,

    /// <summary>A vector for each column, under its name: strings for text, and doubles otherwise.</summary>
    Columns,
}
