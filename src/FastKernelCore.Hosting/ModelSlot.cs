namespace FastKernelCore.Hosting;

/// <summary>Serves code that fills rows of features by itself, so those must stay as they are.</summary>
internal sealed class ModelSlot<TModel> : ISlot
    where TModel : Model
{
    private bool _usesCalibration;

    /// <summary>Null until the first model is put.</summary>
    public ServedModel<TModel>? Served { get; private set; }

    public void Put(Model model)
    {
        TModel next = Succession.OfKind<TModel>(model);

        // So far only the warm-up has called it.
        next.CalibrationWasUsed = false;
        if (Served is null)
        {
            Served = new ServedModel<TModel>(next);
            return;
        }
        TModel old = Served.Current;
        _usesCalibration |= old.CalibrationWasUsed;
        Succession.RequireSameAnswers(old, next, _usesCalibration);
        Succession.RequireSameFeatures(old, next);
        Served.Current = next;
    }
}
