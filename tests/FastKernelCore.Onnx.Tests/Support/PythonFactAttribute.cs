namespace FastKernelCore.Onnx.Tests;

/// <summary>A test that runs the Python reader, skipped where there is no Python with NumPy.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PythonFactAttribute : FactAttribute
{
    public PythonFactAttribute()
    {
        if (!PythonReader.IsAvailable)
            Skip = "The Python reader is not run: python3 has no NumPy. FKC_PYTHON can name another Python.";
    }
}
