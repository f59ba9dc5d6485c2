using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet;

/// <summary>
/// Makes doubles or text of typed columns, by the same built-in steps for a fit and for scoring. A mapping's inputs are
/// fixed, so scoring joins them into one vector of each kind. The model's columns are the numbers, and then the texts.
/// </summary>
internal sealed class TypedSteps(DataViewSchema schema, IReadOnlyList<string> names)
{
    private readonly TransformsCatalog _transforms = new MLContext(seed: 0).Transforms;
    private readonly DataViewSchema.Column[] _columns = [.. names.Select(name => schema[name]).OrderBy(IsText)];

    public static bool IsKey(DataViewSchema.Column column) => column.Type is KeyDataViewType;

    public Table Read(IDataView data) => _columns
        .Aggregate(data, (view, column) => Convert(column, column.Name).Fit(view).Transform(view))
        .ToTable([.. _columns.Select(column => column.Name)]);

    public IEnumerable<IEstimator<ITransformer>> Gather()
    {
        static string Converted(DataViewSchema.Column column) => $"FkcColumn{column.Index}";

        foreach (DataViewSchema.Column column in _columns)
            yield return Convert(column, Converted(column));
        foreach (IGrouping<bool, string> kind in _columns.GroupBy(IsText, Converted))
        {
            string vector = kind.Key ? nameof(CellRow.FkcTexts) : nameof(CellRow.FkcNumbers);
            yield return _transforms.Concatenate(vector, [.. kind]);
        }
        yield return _transforms.DropColumns([.. _columns.Select(Converted)]);
    }

    private static bool IsText(DataViewSchema.Column column) => column.Type is TextDataViewType or KeyDataViewType;

    private IEstimator<ITransformer> Convert(DataViewSchema.Column column, string output)
    {
        if (column.Type is TextDataViewType)
            return _transforms.CopyColumns(output, column.Name);
        if (!IsKey(column))
            return _transforms.Conversion.ConvertType(output, column.Name, DataKind.Double);

        // The key 0 is in no pair, so it becomes empty text, which is a gap.
        IEnumerable<KeyValuePair<uint, ReadOnlyMemory<char>>> pairs =
            KeyTable.Names(column).Select((name, place) => KeyValuePair.Create((uint)place + 1, name.AsMemory()));
        return _transforms.Conversion.MapValue(output, pairs, column.Name);
    }
}
