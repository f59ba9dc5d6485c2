using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FastKernelCore.Tests;

/// <summary>The library's messages name its options, and fkc's <c>FlagNames</c> turns them into flags.</summary>
public class MessageTests
{
    private static readonly (string Path, string Text)[] Strings =
    [
        .. from path in Checkout.Files("src", "*.cs")
           where !path.StartsWith("src/FastKernelCore.Cli/", StringComparison.Ordinal)
           from token in CSharpSyntaxTree.ParseText(Checkout.Read(path)).GetRoot().DescendantTokens()
           where token.IsKind(SyntaxKind.StringLiteralToken) || token.IsKind(SyntaxKind.InterpolatedStringTextToken)
           select (path, token.ValueText),
    ];

    [Fact]
    public void No_message_of_a_library_names_a_flag() =>
        Assert.DoesNotContain(Strings, found => Regex.IsMatch(found.Text, "--[a-z]"));

    [Fact]
    public void Every_option_that_a_message_names_has_a_flag()
    {
        string table = Checkout.Read("src/FastKernelCore.Cli/Output/FlagNames.cs");
        string[] named =
            [.. Strings.SelectMany(found => Regex.Matches(found.Text, @"\w+Options\.\w+")).Select(name => name.Value)];
        Assert.NotEmpty(named);
        Assert.All(named, name => Assert.Contains($"[\"{name}\"]", table));
    }
}
