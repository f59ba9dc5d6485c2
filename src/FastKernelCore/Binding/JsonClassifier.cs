namespace FastKernelCore;

/// <summary>
/// A classifier that scores one JSON object in UTF-8, with a field for each column in any letter case.
/// </summary>
/// <inheritdoc cref="BoundModel" path="/remarks"/>
public sealed class JsonClassifier : BoundClassifier<ReadOnlySpan<byte>>
{
    internal JsonClassifier(Classifier model, JsonEncoder encoder)
        : base(model, encoder)
    {
    }
}
