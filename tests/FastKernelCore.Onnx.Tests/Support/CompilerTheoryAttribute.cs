namespace FastKernelCore.Onnx.Tests;

/// <summary>A test that compiles an export, skipped where the compilers are missing.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class CompilerTheoryAttribute : TheoryAttribute
{
    public const string C = "/usr/bin/cc", CPlusPlus = "/usr/bin/c++";

    public CompilerTheoryAttribute(string compiler = C)
    {
        Compiler = compiler;
        if (!File.Exists(compiler))
            Skip = $"The C export is not compiled, since there is no {compiler}.";
    }

    public string Compiler { get; }
}
