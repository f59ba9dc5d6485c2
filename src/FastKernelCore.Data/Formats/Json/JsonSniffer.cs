using System.Text;
using System.Text.RegularExpressions;

namespace FastKernelCore.Data;

/// <summary>Recognises JSON, and tells whether one array holds its records.</summary>
internal static partial class JsonSniffer
{
    public const string Advice =
        "JSON must be an array of records, or one record a line; pandas writes that with orient='records'.";

    private const string Gap = @"(?>(?:\s+|//[^\r\n]*|```[^\r\n]*|/\*[\s\S]*?\*/)*)";

    public static bool Matches(Input input) =>
        Head(input) is var head && head.AsSpan().TrimStart() is ['{' or '[' or '/' or '`', ..] && Start().IsMatch(head);

    public static Layout Sniff(Input input, DataOptions options)
    {
        bool inArray = ArrayOfRecords().IsMatch(Head(input));
        input.LineName = inArray ? "record" : "line";
        return JsonColumns.Find(input, inArray, options);
    }

    private static string Head(Input input)
    {
        byte[] head = new byte[1 << 14];
        using Stream text = input.OpenText();
        return Encoding.Latin1.GetString(head, 0, input.Fill(text, head));
    }

    /// <summary>
    /// An object, an array of records or an array of values; but not a header such as [id],[name] or [1] title.
    /// </summary>
    [GeneratedRegex("^" + Gap + @"(\{" + Gap + @"[""'}]|\[" + Gap
        + @"([\[{\]]|(""[^""\r\n]*""|[-0-9.eE+]+|null|true|false)\s*,[^\]]*(\],?[ \t]*[\r\n]|\]?\z)))")]
    private static partial Regex Start();

    [GeneratedRegex("^" + Gap + @"\[" + Gap + @"[\[{\]]")]
    private static partial Regex ArrayOfRecords();
}
