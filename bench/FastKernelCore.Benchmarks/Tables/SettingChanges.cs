using System.Globalization;
using System.Reflection;

namespace FastKernelCore.Benchmarks;

/// <summary>Varies the default fit's constants, by paths such as <c>Reduction.Sizes.0.Steps=500</c>.</summary>
internal static class SettingChanges
{
    public static FitSettings Apply(FitSettings settings, string[] changes)
    {
        foreach (string change in changes)
        {
            if (change.Split('=') is not [string path, string value])
                throw new BenchException($"--set takes PATH=VALUE, not '{change}'.");
            settings = (FitSettings)Changed(settings, path.Split('.'), value);
        }
        return settings;
    }

    private static object Changed(object old, ReadOnlySpan<string> path, string value)
    {
        if (path.IsEmpty)
            return Convert.ChangeType(value, old.GetType(), CultureInfo.InvariantCulture);
        if (old is Array items && int.TryParse(path[0], out int place) && (uint)place < items.Length)
        {
            var list = (Array)items.Clone();
            list.SetValue(Changed(items.GetValue(place)!, path[1..], value), place);
            return list;
        }

        Type type = old.GetType();
        if (type.GetProperty(path[0]) is not { CanWrite: true } property
            || type.GetMethod("<Clone>$") is not MethodInfo clone)
        {
            throw new BenchException($"--set: {type.Name} has no setting '{path[0]}'.");
        }
        object copy = clone.Invoke(old, null)!;
        property.SetValue(copy, Changed(property.GetValue(old)!, path[1..], value));
        return copy;
    }
}
