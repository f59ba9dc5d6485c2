using System.Text;

namespace FastKernelCore.Data;

/// <summary>Recognises JSON, and tells whether one array holds its records.</summary>
internal static class JsonSniffer
{
    public const string Advice =
        "JSON must be an array of records, or one record a line; pandas writes that with orient='records'.";

    public static bool Matches(Input input) => JsonStart.IsJson(Head(input));

    public static Layout Sniff(Input input, DataOptions options)
    {
        bool inArray = JsonStart.IsArrayOfRecords(Head(input));
        input.LineName = inArray ? "record" : "line";
        return JsonColumns.Find(input, inArray, options);
    }

    private static string Head(Input input)
    {
        byte[] head = new byte[1 << 14];
        using Stream text = input.OpenText();
        return Encoding.Latin1.GetString(head, 0, input.Fill(text, head));
    }
}
