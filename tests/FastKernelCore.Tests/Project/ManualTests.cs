using System.Text.RegularExpressions;

namespace FastKernelCore.Tests;

public partial class ManualTests
{
    private static readonly string[] Pages =
        [.. Checkout.Files("docs", "*.md"), "README.md", "CONTRIBUTING.md", "bench/data/README.md"];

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
            from block in CSharpBlock().Matches(Checkout.Read(page))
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
            select (page, Resolve(page, link.Groups["file"].Value), link.Groups["anchor"].Value)];

        Assert.Contains(links, link => link.Anchor != "");
        Assert.DoesNotContain(links, link => !Exists(link.File));
        Assert.DoesNotContain(links, link => link.Anchor != "" && !Anchors(link.File).Contains(link.Anchor));
    }

    [Fact]
    public void Every_page_that_the_code_names_exists()
    {
        (string File, string Page)[] mentions = [..
            from file in Checkout.Files("src", "*.cs").Concat(Checkout.Files("tests/consumers", "*.py"))
            from page in PageName().Matches(Checkout.Read(file))
            select (file, page.Value)];

        Assert.NotEmpty(mentions);
        Assert.DoesNotContain(mentions, mention => !Exists(mention.Page));
    }

    [Fact]
    public void Every_flag_in_the_manual_is_one_that_our_programs_declare()
    {
        string[] sources =
            [.. Checkout.Files("src/FastKernelCore.Cli", "*.cs"), .. Checkout.Files("bench", "*.cs")];
        string code = string.Concat(sources.Select(Checkout.Read));

        // These belong to System.CommandLine, build.sh, dotnet and the tutorial's service.
        string[] others = ["--help", "--aot", "--project", "--urls", "--model"];
        (string Page, string Flag)[] flags = [..
            from page in Checkout.Files("docs", "*.md")
            from flag in Flag().Matches(Checkout.Read(page))
            where !others.Contains(flag.Value)
            select (page, flag.Value)];

        Assert.NotEmpty(flags);
        Assert.DoesNotContain(flags, mention => !code.Contains($"\"{mention.Flag}\""));
    }

    private static bool Exists(string path) => Path.Exists(Path.Combine(Checkout.Root, path));

    private static string Resolve(string page, string file) =>
        file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);

    private static IEnumerable<string> Anchors(string page) =>
        Checkout.Read(page).Split('\n').Where(line => line.StartsWith('#')).Select(AnchorOf);

    private static string AnchorOf(string heading)
    {
        string title = heading.TrimStart('#').Trim().ToLowerInvariant().Replace(' ', '-');
        return string.Concat(title.Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_'));
    }

    // The line ends around it make an excerpt match whole lines only.
    private static string Unindented(string code) =>
        $"\n{string.Join('\n', code.Trim().Split('\n').Select(line => line.Trim()))}\n";

    [GeneratedRegex(@"```(csharp|cs|c#)\s*\n(?<code>.*?)```", RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex CSharpBlock();

    // A colon marks an address outside the checkout.
    [GeneratedRegex(@"\]\((?<file>[^)#:\s]*)(#(?<anchor>[^)\s]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"docs/[\w-]+\.md")]
    private static partial Regex PageName();

    [GeneratedRegex(@"(?<![\w-])--[a-z][a-z-]*")]
    private static partial Regex Flag();
}
