using System.Diagnostics.CodeAnalysis;

namespace FastKernelCore;

/// <summary>Binds a model to a type of record or to JSON. Bind once, and keep the result: binding allocates.</summary>
public static class ModelBinding
{
    /// <summary>
    /// Finds the public property or field of <typeparamref name="T"/> for each column that the model reads.
    /// </summary>
    /// <remarks>
    /// Names match as written, or else by their letters and digits in any case: <c>FloorArea</c> is <c>floor_area</c>.
    /// Members may have the types that <see cref="Table.From"/> takes; those that are no column may have any.
    /// Safe to trim and to compile ahead of time.
    /// </remarks>
    /// <exception cref="ArgumentException">
    /// The model has no schema, or a column has no member, or one that cannot give its values.
    /// </exception>
    public static BoundClassifier<T> Bind<[DynamicallyAccessedMembers(RecordMembers.Needed)] T>(
        this Classifier model) =>
        new(model, new RecordEncoder<T>(BoundModel.SchemaOf(model)));

    /// <inheritdoc cref="Bind{T}(Classifier)"/>
    public static BoundRegressor<T> Bind<[DynamicallyAccessedMembers(RecordMembers.Needed)] T>(this Regressor model) =>
        new(model, new RecordEncoder<T>(BoundModel.SchemaOf(model)));

    /// <summary>Prepares to score JSON objects from their UTF-8 bytes. Fields that are no column are skipped.</summary>
    /// <exception cref="ArgumentException">The model has no schema, or the limit is not positive.</exception>
    public static JsonClassifier BindJson(this Classifier model, JsonBindingOptions? options = null) =>
        new(model, new JsonEncoder(BoundModel.SchemaOf(model), options ?? new()));

    /// <inheritdoc cref="BindJson(Classifier, JsonBindingOptions?)"/>
    public static JsonRegressor BindJson(this Regressor model, JsonBindingOptions? options = null) =>
        new(model, new JsonEncoder(BoundModel.SchemaOf(model), options ?? new()));
}
