namespace FastKernelCore.Data;

/// <summary>A column with one value for all rows below a folder, which is named <c>column=value</c>.</summary>
internal sealed record Partition(string Name, string Value)
{
    private const string HivesNull = "__HIVE_DEFAULT_PARTITION__";

    /// <summary>Null for any other folder.</summary>
    public static Partition? Of(string folderName)
    {
        if (folderName.Split('=', 2) is not [{ Length: > 0 } name, string value])
            return null;
        value = value == HivesNull ? "" : Uri.UnescapeDataString(value);
        return new Partition(Uri.UnescapeDataString(name).Trim(), value.Trim());
    }
}
