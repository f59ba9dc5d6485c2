using Microsoft.ML;
using Microsoft.ML.Data;

namespace FastKernelCore.MLNet;

internal enum KernelTask
{
    Binary,
    Multiclass,
    Regression,
    Projection,
}

/// <summary>The columns that an estimator reads, and the one that takes its scores or components.</summary>
internal sealed record Columns(
    KernelTask Task, string? Features, string? Label = null, string? Weights = null, string Output = "Score")
{
    /// <summary>The feature columns, where there is no one vector of <see cref="Features"/>.</summary>
    public IReadOnlyList<string> Typed { get; init; } = [];

    /// <summary>Whether the fit will be validated, and so give probabilities.</summary>
    public bool Calibrated { get; init; }

    /// <summary>Refuses a column that is absent or of another type.</summary>
    public void Check(Func<string, (DataViewType Item, bool IsKey, SchemaShape.Column.VectorKind Kind)?> typeOf)
    {
        Require(Features, NumberDataViewType.Single, "float vectors of a known size, as Concatenate gives", isVector: true);
        Require(Weights, NumberDataViewType.Single, "floats");
        if (Task == KernelTask.Multiclass)
            Require(Label, NumberDataViewType.UInt32, "keys, as MapValueToKey gives", isKey: true);
        else if (Task == KernelTask.Binary)
            Require(Label, BooleanDataViewType.Instance, "Booleans");
        else
            Require(Label, NumberDataViewType.Single, "floats");
        foreach (string name in Typed)
        {
            var (item, isKey, kind) = typeOf(name) ?? throw new ArgumentException($"There is no column '{name}'.");
            bool isNumber = !isKey && item is NumberDataViewType or BooleanDataViewType;
            bool isLevel = isKey ? item.RawType == typeof(uint) : item is TextDataViewType;
            bool suits = kind == SchemaShape.Column.VectorKind.Scalar
                ? isNumber || isLevel
                : isNumber && kind == SchemaShape.Column.VectorKind.Vector;
            if (!suits)
            {
                throw new ArgumentException(
                    $"The column '{name}' must hold text, keys, numbers, Booleans, or numeric vectors of known size.");
            }
        }

        void Require(string? name, DataViewType item, string what, bool isVector = false, bool isKey = false)
        {
            if (name is null)
                return;
            var found = typeOf(name) ?? throw new ArgumentException($"There is no column '{name}'; it must hold {what}.");
            var kind = isVector ? SchemaShape.Column.VectorKind.Vector : SchemaShape.Column.VectorKind.Scalar;
            if (found.Item.RawType != item.RawType || found.IsKey != isKey || found.Kind != kind)
                throw new ArgumentException($"The column '{name}' must hold {what}.");
        }
    }

    public void Check(SchemaShape shape) => Check(
        name => shape.LastOrDefault(column => column.Name == name) is { Name: not null } found
            ? (found.ItemType, found.IsKey, found.Kind)
            : null);

    public void Check(DataViewSchema schema) => Check(name => schema.GetColumnOrNull(name)?.Type switch
    {
        null => null,
        VectorDataViewType vector => (vector.ItemType, vector.ItemType is KeyDataViewType,
            vector.IsKnownSize ? SchemaShape.Column.VectorKind.Vector : SchemaShape.Column.VectorKind.VariableVector),
        var scalar => (scalar, scalar is KeyDataViewType, SchemaShape.Column.VectorKind.Scalar),
    });
}
