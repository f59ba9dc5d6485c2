namespace FastKernelCore.Data;

/// <summary>Ties the columns of a file to a schema: all that a pass needs to turn its rows into batches.</summary>
/// <param name="Table">The file.</param>
/// <param name="Schema">The features to make.</param>
/// <param name="Places">For each column of the schema, its place in the file.</param>
/// <param name="Missing">What becomes of a missing feature.</param>
internal sealed record Binding(Table Table, Schema Schema, int[] Places, MissingValues Missing)
{
    public Layout Layout => Table.Layout;

    /// <summary>The places of the targets to read; empty for none.</summary>
    public int[] Targets { get; init; } = [];

    /// <summary>Whether rows without a target are dropped.</summary>
    public bool NeedsTarget { get; init; }

    /// <summary>Set for classification.</summary>
    public LabelMap? Labels { get; init; }

    /// <summary>The place of the row weights, or −1.</summary>
    public int Weights { get; init; } = -1;

    /// <summary>The place of the groups, or −1.</summary>
    public int Groups { get; init; } = -1;

    /// <summary>Whether each row of the file must give a row, so that none can be dropped.</summary>
    public bool OneForOne { get; init; }

    /// <summary>Whether a pass gives compact rows.</summary>
    public bool IsCompact { get; init; }

    public bool FillsGaps { get; init; }

    public int Width => IsCompact ? Schema.Inputs.Count : Schema.Features;

    public int RegressionTargets => Labels is null ? Targets.Length : 0;

    public long RowBytes =>
        sizeof(double) * (Width + RegressionTargets + (Weights < 0 ? 0L : 1) + (Groups < 0 ? 0 : 1))
        + (Labels is null ? 0 : sizeof(int));
}
