namespace FastKernelCore.Benchmarks;

/// <summary>The part of a Markdown file between &lt;!-- NAME:begin --&gt; and &lt;!-- NAME:end --&gt;.</summary>
internal sealed class MarkedSection
{
    private readonly string _path, _begin, _end;

    /// <summary>Looks for the markers at once, so that a long run does not end in an error.</summary>
    public MarkedSection(string path, string name)
    {
        _path = path;
        _begin = $"<!-- {name}:begin -->";
        _end = $"<!-- {name}:end -->";
        Split();
    }

    public void Replace(string text)
    {
        (string before, string after) = Split();
        File.WriteAllText(_path + ".new", $"{before}\n{text.TrimEnd()}\n{after}");
        File.Move(_path + ".new", _path, overwrite: true);
    }

    private (string Before, string After) Split()
    {
        string page = File.Exists(_path) ? File.ReadAllText(_path) : $"{_begin}\n{_end}\n";
        int begin = page.IndexOf(_begin, StringComparison.Ordinal);
        int end = page.IndexOf(_end, StringComparison.Ordinal);
        return begin >= 0 && end > begin
            ? (page[..(begin + _begin.Length)], page[end..])
            : throw new BenchException($"{_path} needs the lines {_begin} and {_end}, for the table to go between.");
    }
}
