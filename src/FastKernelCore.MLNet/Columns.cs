using Microsoft.ML;
using Microsoft.ML.Data;
using VectorKind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace FastKernelCore.MLNet;

/// <summary>The columns that an estimator reads, and the one that takes its scores or components.</summary>
internal sealed record Columns(
    KernelTask Task, string? Features, string? Label = null, string? Weights = null, string Output = "Score")
{
    /// <summary>The feature columns, where there is no one vector of <see cref="Features"/>.</summary>
    public IReadOnlyList<string> Typed { get; init; } = [];

    /// <summary>Whether the fit will be validated, and so give probabilities.</summary>
    public bool Calibrated { get; init; }

    /// <summary>Refuses a column that is absent or of another type.</summary>
    public void Check(SchemaShape shape) => Check(name =>
    {
        SchemaShape.Column found = shape.LastOrDefault(column => column.Name == name);
        return found.Name is null ? null : new ColumnType(found.ItemType, found.IsKey, found.Kind);
    });

    /// <inheritdoc cref="Check(SchemaShape)"/>
    public void Check(DataViewSchema schema) =>
        Check(name => schema.GetColumnOrNull(name) is { } column ? ColumnType.Of(column.Type) : null);

    private void Check(Func<string, ColumnType?> typeOf)
    {
        Require(Features, typeof(float), "float vectors of a known size, as Concatenate gives", VectorKind.Vector);
        Require(Weights, typeof(float), "floats");
        if (Task == KernelTask.Multiclass)
            Require(Label, typeof(uint), "keys, as MapValueToKey gives", isKey: true);
        else if (Task == KernelTask.Binary)
            Require(Label, typeof(bool), "Booleans");
        else
            Require(Label, typeof(float), "floats");
        foreach (string name in Typed)
        {
            ColumnType type = typeOf(name) ?? throw new ArgumentException($"There is no column '{name}'.");
            if (!type.CanBeFeature)
            {
                throw new ArgumentException(
                    $"The column '{name}' must hold text, keys, numbers, Booleans, or numeric vectors of known size.");
            }
        }

        void Require(string? name, Type item, string what, VectorKind kind = VectorKind.Scalar, bool isKey = false)
        {
            if (name is null)
                return;
            ColumnType type = typeOf(name)
                ?? throw new ArgumentException($"There is no column '{name}'; it must hold {what}.");
            if (type.Item.RawType != item || type.IsKey != isKey || type.Kind != kind)
                throw new ArgumentException($"The column '{name}' must hold {what}.");
        }
    }

    /// <summary>What ML.NET knows of a column both before a fit and after it.</summary>
    private sealed record ColumnType(DataViewType Item, bool IsKey, VectorKind Kind)
    {
        public bool CanBeFeature => Kind switch
        {
            VectorKind.Scalar => IsNumber || IsCategory,
            VectorKind.Vector => IsNumber,
            _ => false,
        };

        private bool IsNumber => !IsKey && Item is NumberDataViewType or BooleanDataViewType;

        private bool IsCategory => IsKey ? Item.RawType == typeof(uint) : Item is TextDataViewType;

        public static ColumnType Of(DataViewType type)
        {
            if (type is not VectorDataViewType vector)
                return new ColumnType(type, type is KeyDataViewType, VectorKind.Scalar);
            VectorKind kind = vector.IsKnownSize ? VectorKind.Vector : VectorKind.VariableVector;
            return new ColumnType(vector.ItemType, vector.ItemType is KeyDataViewType, kind);
        }
    }
}
