using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

public class TypedTests
{
    private const double NaN = double.NaN;
    private const string Mixed = "size,tick,day,y\n1.5,,2024-01-01,0.5\n,x,,1.5\n4.5,x,1970-01-02,2.5\n";

    [Fact]
    public void The_typed_view_keeps_gaps_tick_boxes_and_dates()
    {
        using TrainingFile file = Train(Mixed);
        Dataset data = file.ReadDataset();
        Assert.Equal([1.5, NaN, 1704067200, NaN, 0, NaN, 4.5, 0, 86400], data.ToCompactRows().Values.ToArray());
        Assert.Equal([1.5, NaN, 1704067200, NaN, 1, NaN, 4.5, 1, 86400], data.ToRows().Values.ToArray());
        Assert.Equal([0.5, 1.5, 2.5], data.Targets.ToArray());
        Assert.Empty(file.TypedWarnings);
        Assert.Equal([1.5, 1, 3, 1, 4.5, 1], Values(file));
        AssertWarns(file, "Left out column 3 ('day')");
    }

    [Fact]
    public void A_mean_that_is_asked_for_fills_the_gaps()
    {
        using TrainingFile file = Train(Mixed, new() { FillsGaps = true });
        Dataset data = file.ReadDataset();
        Assert.False(data.Schema.KeepsGaps);
        Assert.Equal([3, 0, (1704067200 + 86400) / 2], data.ToCompactRows()[1].ToArray());
        Assert.Equal([1.5, 1, 1704067200], data.ToRows()[0].ToArray());
    }

    [Fact]
    public void A_saved_schema_scores_gaps_new_levels_and_an_absent_date()
    {
        using TrainingFile file = Train(Mixed);
        Schema schema = Schema.FromJson(file.TypedSchema.ToJson());
        Assert.Equal(3, schema.LowestFormat);
        using ScoringFile scored = Score("tick,size\nnew,\n,2\n", schema);
        Assert.Equal([NaN, 0, NaN, 2, NaN, NaN], Values(scored));
        Assert.Equal([NaN, -1, NaN, 2, NaN, NaN], scored.ReadDatasets().Single().ToCompactRows().Values.ToArray());
        AssertWarns(scored, "'day', which the data lacks");
        Assert.Equal([NaN, 0, NaN], Encoded(schema, ("size", null), ("tick", "new")));
        Assert.Equal([2, NaN, 86400], Encoded(schema, ("size", 2), ("tick", ""), ("day", "1970-01-02")));
    }

    [Fact]
    public void Text_of_many_levels_is_typed_but_ids_are_not()
    {
        using TrainingFile file = Train("x,shop,name,y\n" + Lines(20_000, i => $"{i % 7},s{i % 3000},n{i},{i * 0.5}"));
        Assert.Equal(1, file.Schema.Features);
        Assert.Equal(["x", "shop"], file.TypedSchema.Inputs.Select(column => column.Name));
        var shops = (CategoryColumn)file.ReadDataset().Inputs["shop"];
        Assert.Equal("s1999", shops.Levels[shops.Codes[19_999]]);
        Assert.Equal(20_000, file.ReadDatasets().Sum(batch => batch.Count));
        Assert.Contains("'name'", Assert.Single(file.TypedWarnings));
    }

    [Fact]
    public void Sparse_data_is_one_block()
    {
        using TrainingFile file = Train("1 1:2 4:3\n-1 2:5\n");
        Dataset data = file.ReadDataset();
        Assert.Equal(3, Assert.IsType<SparseBlock>(Assert.Single(data.Inputs.Columns)).Cells);
        Assert.Equal([2, 0, 0, 3, 0, 5, 0, 0], data.ToRows().Values.ToArray());
        Assert.Equal(
            Values(file), Dataset.FromCompactRows(data.Schema, data.ToCompactRows()).ToRows().Values.ToArray());
    }
}
