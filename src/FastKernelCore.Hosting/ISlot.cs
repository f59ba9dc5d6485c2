namespace FastKernelCore.Hosting;

/// <summary>Where a service finds its model, with the rules for what may replace it.</summary>
internal interface ISlot
{
    /// <summary>Serves a model that is warmed up, from now on.</summary>
    /// <exception cref="InvalidDataException">It would break the service, so nothing has changed.</exception>
    void Put(Model model);
}
