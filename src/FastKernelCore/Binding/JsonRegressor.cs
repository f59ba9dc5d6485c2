namespace FastKernelCore;

/// <summary>
/// A regressor that scores one JSON object in UTF-8, with a field for each column in any letter case.
/// </summary>
/// <inheritdoc cref="BoundModel" path="/remarks"/>
public sealed class JsonRegressor : BoundRegressor<ReadOnlySpan<byte>>
{
    internal JsonRegressor(Regressor model, JsonEncoder encoder)
        : base(model, encoder)
    {
    }
}
