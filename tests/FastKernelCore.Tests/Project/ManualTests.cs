using System.Text.RegularExpressions;

namespace FastKernelCore.Tests;

public partial class ManualTests
{
    private static readonly string[] Pages = [.. Checkout.Files("docs", "*.md"), "README.md", "CONTRIBUTING.md"];

    [Fact]
    public void Every_CSharp_block_is_an_excerpt_of_a_program_in_the_solution()
    {
        string solution = Checkout.Read(Checkout.Solution).Replace('\\', '/');
        string[] programs = [.. Checkout.Files("tests/consumers", "*.csproj")
            .Where(solution.Contains)
            .SelectMany(project => Checkout.Files(Path.GetDirectoryName(project)!, "*.cs"))
            .Select(file => Unindented(Checkout.Read(file)))];
        (string Page, string Code)[] blocks = [..
            from page in Pages
            from block in Block().Matches(Checkout.Read(page))
            select (page, Unindented(block.Groups["code"].Value))];

        Assert.Contains(blocks, block => block.Page == "README.md");
        Assert.All(blocks, block => Assert.True(
            programs.Any(program => program.Contains(block.Code)),
            $"No program in tests/consumers holds this block of {block.Page}:{block.Code}"));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist()
    {
        (string Page, string File, string Anchor)[] links = [..
            from page in Pages
            from link in Link().Matches(Checkout.Read(page))
            let file = link.Groups["file"].Value
            select (page, file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file), link.Groups["anchor"].Value)];

        Assert.Contains(links, link => link.Anchor != "");
        Assert.DoesNotContain(links, link => !Path.Exists(Path.Combine(Checkout.Root, link.File)));
        Assert.DoesNotContain(links, link => link.Anchor != "" && !Anchors(link.File).Contains(link.Anchor));
    }

    private static IEnumerable<string> Anchors(string page) =>
        from line in Checkout.Read(page).Split('\n')
        where line.StartsWith('#')
        let kept = line.TrimStart('#').Trim().Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-' or '_')
        select string.Concat(kept.Select(letter => letter == ' ' ? '-' : char.ToLowerInvariant(letter)));

    // The line ends around it make an excerpt match whole lines only.
    private static string Unindented(string code) =>
        $"\n{string.Join('\n', code.Trim().Split('\n').Select(line => line.Trim()))}\n";

    [GeneratedRegex(@"```(csharp|cs|c#)\s*\n(?<code>.*?)```", RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex Block();

    // A colon marks an address outside the checkout.
    [GeneratedRegex(@"\]\((?<file>[^)#:\s]*)(#(?<anchor>[^)\s]+))?\)")]
    private static partial Regex Link();
}
