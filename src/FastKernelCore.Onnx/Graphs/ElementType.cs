namespace FastKernelCore.Onnx;

/// <summary>TensorProto.DataType.</summary>
internal enum ElementType
{
    Int64 = 7,
    Text = 8,
    Boolean = 9,
    Double = 11,
}
