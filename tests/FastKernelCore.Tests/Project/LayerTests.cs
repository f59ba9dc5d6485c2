using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FastKernelCore.Tests;

/// <summary>All folders share one namespace, so only the compiler can tell which folder a name comes from.</summary>
public class LayerTests
{
    private const string Library = "src/FastKernelCore/";

    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly string[] Order =
    [
        "Simd", "Runtime", "Distributed", "Schemas", "Tables", "LinearAlgebra", "Kernels", "Factorization", "Models",
        "Binding", "Metrics", "Fitting", "Selectors", "Density", "Decomposition", "Search", "LsSvm", "Encoding",
        "Training", "Entry", "Compression", "Import", "Export",
    ];

    private static readonly SyntaxTree[] Sources =
        [.. Checkout.Files("src", "*.cs").Select(path => Parse(path, Checkout.Read(path)))];

    [Fact]
    public void A_folder_uses_only_those_before_it()
    {
        SyntaxTree[] library = [.. Sources.Where(file => file.FilePath.StartsWith(Library, StringComparison.Ordinal))];
        Assert.Equal(Order.Order(), library.Select(FolderOf).Distinct().Order());
        Assert.Empty(UsesOfLaterFolders(library));
    }

    [Fact]
    public void A_use_of_a_later_folder_is_found_and_a_namesake_is_not()
    {
        SyntaxTree[] files =
        [
            Parse(Library + "Simd/A.cs", "class Low { int Namesake; int Sum => Namesake + High.One + 1.Twice(); }"),
            Parse(Library + "Search/B.cs", "class High : Low { public const int One = 1; } class Namesake;"),
            Parse(Library + "LsSvm/C.cs", "static class More { public static int Twice(this int n) => 2 * n; }"),
        ];
        string[] expected = [$"{Library}Simd/A.cs uses High", $"{Library}Simd/A.cs uses int.Twice()"];
        Assert.Equal(expected, UsesOfLaterFolders(files));
    }

    [Fact]
    public void Pointers_and_intrinsics_stay_in_Simd_and_LinearAlgebra()
    {
        static bool IsLowLevel(SyntaxToken token) =>
            token.IsKind(SyntaxKind.UnsafeKeyword) || token.Text == "Intrinsics";

        IEnumerable<SyntaxTree> lowLevel = Sources.Where(file => file.GetRoot().DescendantTokens().Any(IsLowLevel));
        Assert.Equal(["LinearAlgebra", "Simd"], lowLevel.Select(FolderOf).Distinct().Order());
    }

    private static SyntaxTree Parse(string path, string code) => CSharpSyntaxTree.ParseText(code, path: path);

    private static string FolderOf(SyntaxTree file) => file.FilePath.Replace(Library, "").Split('/')[0];

    private static int PlaceOf(SyntaxTree file) => Array.IndexOf(Order, FolderOf(file));

    /// <summary>What a node declares that other code can name alone: "Type", or ".Extension" after a dot.</summary>
    private static string EntryName(SyntaxNode node) => node switch
    {
        BaseTypeDeclarationSyntax { Parent: not TypeDeclarationSyntax } type => type.Identifier.Text,
        DelegateDeclarationSyntax { Parent: not TypeDeclarationSyntax } type => type.Identifier.Text,
        MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method
            when first.Modifiers.Any(SyntaxKind.ThisKeyword) => "." + method.Identifier.Text,
        _ => "",
    };

    /// <summary>A use of a name, in the same notation. A type may follow the namespace's dot.</summary>
    private static string UsedName(SimpleNameSyntax name) => name.Parent switch
    {
        MemberAccessExpressionSyntax access when access.Name == name
            && !access.Expression.ToString().EndsWith("FastKernelCore", StringComparison.Ordinal) =>
            "." + name.Identifier.Text,
        MemberBindingExpressionSyntax => "." + name.Identifier.Text,
        _ => name.Identifier.Text,
    };

    private static string[] UsesOfLaterFolders(SyntaxTree[] files)
    {
        IEnumerable<MetadataReference> framework = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            "Library", [.. files, CSharpSyntaxTree.ParseText(ImplicitUsings)], framework,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

        // Binding every name takes seconds. A folder can only be reached by naming a type or an extension method.
        ILookup<string, int> places = (
            from file in files
            let place = PlaceOf(file)
            from node in file.GetRoot().DescendantNodes(parent => parent is not BaseMethodDeclarationSyntax)
            select (Name: EntryName(node), Place: place)).ToLookup(entry => entry.Name, entry => entry.Place);
        IEnumerable<string> uses =
            from file in files
            let own = PlaceOf(file)
            let meaning = compilation.GetSemanticModel(file)
            from name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where places[UsedName(name)].Any(place => place > own)
            let symbol = meaning.GetSymbolInfo(name).Symbol
            where symbol is not (null or INamespaceSymbol)
            where symbol.DeclaringSyntaxReferences.Any(declaration => PlaceOf(declaration.SyntaxTree) > own)
            select $"{file.FilePath} uses {symbol}";
        return [.. uses.Distinct()];
    }
}
