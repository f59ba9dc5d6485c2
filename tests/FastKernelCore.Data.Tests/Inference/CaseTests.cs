using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

/// <summary>Files that release 1.0.0 refused or misread, and others of their kinds.</summary>
public class CaseTests
{
    [Theory]
    [InlineData("tsv-spaced-names.tsv", "stem length|leaf width", 5.09, 30, null)]
    [InlineData("tsv-hash-header.tsv", "kind|stem length", 0, 30, null)]
    [InlineData("plants.jsonl", "length|width|soil=clay|soil=sand", 4.19, 30, null)]
    [InlineData("plants.json", "length|width", 5.85, 6, null)]
    [InlineData("plants.arff", "length|width|soil=clay|soil=loam|soil=sand", 4.45, 24, null)]
    [InlineData("plants-names-lost.arff", "length|width", 4.45, 24, null)]
    [InlineData("plants-trailing.arff", "length|width", 4.45, 24, null)]
    [InlineData("row-number.csv", "size", 2.56, 30, "DataOptions.Keep")]
    [InlineData("row-number-noheader.csv", "x2", 4.07, 30, "counts the rows")]
    [InlineData("ticket.csv", "fare", 18.49, 30, "like ids")]
    [InlineData(
        "total-row.csv", "shop=A|shop=B|shop=C|staff|area", 1, 30, "'Total' on line 32; DataOptions.KeepTotals")]
    [InlineData("label-case.csv", "size|town=North|town=South", 3.97, 30, "DataOptions.KeepSpellings")]
    [InlineData("single-quotes.csv", "x1=large|x1=small one|x2", 0, 30, null)]
    [InlineData("units.csv", "mass|size", 17, 30, "in 'kg'")]
    [InlineData("percent.csv", "rate|size", 12.41, 30, "in '%'")]
    [InlineData("trailing-minus.csv", "balance|size", 42.25, 30, null)]
    [InlineData("dash-missing.csv", "rooms|size", 8, 30, "Filled 5")]
    [InlineData("region-na.csv", "region=AS|region=EU|size", 0.5, 30, "DataOptions.MissingMarks")]
    [InlineData("na-label.csv", "size|width", 9.22, 20, "DataOptions.MissingMarks")]
    [InlineData("range-first.csv", "band=10-12-14|band=large|band=small|size", 1, 30, null)]
    public void A_case_is_read_and_scored_alike(string name, string features, double first, int rows, string? warning)
    {
        using TrainingFile file = Train(Case(name));
        Assert.Equal(features.Split('|'), file.Schema.FeatureNames);
        Assert.Equal(first, Values(file)[0]);
        Assert.Equal(rows, file.RowCount);
        if (warning is null)
            Assert.Empty(file.Warnings);
        else
            AssertWarns(file, warning);
        DataOptions withTargets = new() { Task = file.Task, ClassNames = file.ClassNames };
        using ScoringFile test = Score(Case(name), Saved(file), withTargets);
        Assert.Equal(Values(file), Values(test));
        Assert.Equal(file.ReadAll().Labels.ToArray(), test.ReadAll().Labels.ToArray());
        Assert.Equal(file.ReadAll().Targets.ToArray(), test.ReadAll().Targets.ToArray());
    }

    [Theory]
    [InlineData("label-case.csv", "No|Yes")]
    [InlineData("single-quotes.csv", "-1|1")]
    [InlineData("plants.jsonl", "a|b")]
    public void Classes_are_what_was_meant(string name, string classes)
    {
        using TrainingFile file = Train(Case(name));
        Assert.Equal(classes.Split('|'), file.ClassNames);
    }

    [Fact]
    public void Names_with_spaces_are_matched_or_refused_but_never_skipped()
    {
        using TrainingFile file = Train(Case("tsv-spaced-names-as.csv"));
        Assert.Equal([5.09, 4.25], Scored(Case("tsv-spaced-names-score.tsv"), file.Schema)[..2]);
        Assert.Equal([5.09, 4.25], Scored("Leaf_Width,StemLength\n4.25,5.09\n", file.Schema));
        foreach (string top in (string[])["leaf width stem length", "# leaf width, stem length"])
            Assert.Contains("holds names", ScoringRefusal(top + "\n4 5\n6 7\n", file.Schema));
        using TrainingFile labels = Train(Lines(6, i => $"{i * 1.5}\tclass {i % 2}"));
        Assert.Equal(["class 0", "class 1"], labels.ClassNames);
    }

    [Fact]
    public void A_unit_holds_at_scoring_and_in_records()
    {
        using TrainingFile file = Train(Case("units.csv"));
        Schema schema = Saved(file);
        Assert.Equal([25, 5, 900, 5], Scored(Case("units-score.csv"), schema));
        Assert.Equal([1200.5, 5], Encoded(schema, ("mass", "1,200.5 KG"), ("size", 5)));
        Assert.Throws<ArgumentException>(() => Encoded(schema, ("mass", "900 g"), ("size", 5)));
        Assert.Contains("trained in 'kg'", ScoringRefusal("mass,size\n9 g,5\n", schema));
    }

    [Fact]
    public void A_target_may_have_a_unit()
    {
        using TrainingFile file = Train(Case("units-target.csv"));
        Assert.Equal([18, 13], file.ReadAll().Targets.ToArray()[..2]);
    }

    [Fact]
    public void Brackets_and_a_trailing_minus_make_an_amount_negative()
    {
        using TrainingFile signs = Train(Case("trailing-minus.csv"));
        using TrainingFile money = Train("a;y\n1.234,5 €;u\n(2,5 €);v\n-3 €;u\n0;v\n");
        Assert.Equal(-51.52, Values(signs)[2]);
        Assert.Equal([1234.5, -2.5, -3, 0], Values(money));
    }

    [Fact]
    public void A_unit_that_the_name_gives_may_stand_in_the_cells()
    {
        using TrainingFile file = Train("stem (cm),price_usd,y\n1.5,2,u\n2.5,4,v\n");
        Assert.Equal([3, 7], Scored("stem (cm),price_usd\n3 cm,$7\n", file.Schema));
        Assert.Throws<BadDataException>(() => Scored("stem (cm),price_usd\n3 m,7\n", file.Schema));
    }

    [Theory]
    [InlineData("900 g", "'900 g' is in 'g', but others are in 'kg'")]
    [InlineData("13", "other numbers have no unit")]
    [InlineData("heavy", "line 4, column 1 ('mass'): 'heavy' is not a number")]
    public void A_mix_of_units_is_named(string cell, string expected) =>
        Assert.Contains(expected, Refusal(Utf8(Case("units.csv").Replace("\n16 kg,6.59", $"\n{cell},6.59"))));

    [Theory]
    [InlineData("1st", "2nd")]
    [InlineData("2wd", "4wd")]
    [InlineData("a", "A")]
    [InlineData("Co", "CO")]
    [InlineData("1.10", "1.1x")]
    [InlineData("Average", "Total")]
    public void Categories_that_look_like_something_else_stay(string one, string other)
    {
        using TrainingFile file =
            Train("k,size,y\n" + Lines(12, i => $"{(i % 3 == 0 ? one : other)},{i * 0.7},{(i < 6 ? one : other)}"));
        Assert.Equal(12, file.RowCount);
        Assert.Equal(2, file.Schema.Columns[0].Categories.Count);
        Assert.Equal(2, file.ClassNames!.Count);
    }

    [Fact]
    public void Codes_and_truths_match_however_they_are_written()
    {
        using TrainingFile codes = Train(Case("codes.csv"), new() { Categorical = ["zone"] });
        using TrainingFile truths = Train(Case("bool.csv"));
        using TrainingFile labels = Train(Case("bool-label.csv"));
        DataOptions withLabels = new() { Task = DataTask.Classify, ClassNames = labels.ClassNames };
        using ScoringFile test = Score(Case("bool-label-test.csv"), labels.Schema, withLabels);
        Assert.Equal([1, 0, 0, 5, 0, 1, 0, 5], Scored(Case("codes-score.csv"), Saved(codes))[..8]);
        Assert.Equal([0, 1, 5, 1, 0, 5], Scored(Case("bool-score-01.csv"), Saved(truths)));
        Assert.Equal([0, 1, 5], Encoded(Saved(truths), ("member", 1.0), ("size", 5)));
        Assert.Equal([0, 1], test.ReadAll().Labels.ToArray());
    }

    [Theory]
    [InlineData("Zürich", "Zu\u0308rich")]
    [InlineData("Việt", "Vie\u0323\u0302t")]
    [InlineData("한글", "\u1112\u1161\u11AB\u1100\u1173\u11AF")]
    [InlineData("New York", "ＮＥＷ\u00A0york.")]
    public void Spellings_are_merged_unless_kept(string usual, string other)
    {
        string[] cells = [other, usual, "Oslo", usual, "Oslo", usual];
        string text = "k,y\n" + Lines(6, i => $"{cells[i]},{i * 0.3}");
        using TrainingFile file = Train(text);
        using TrainingFile kept = Train(text, new() { KeepSpellings = true });
        Assert.Equal(((string[])["Oslo", usual]).Order(StringComparer.Ordinal), file.Schema.Columns[0].Categories);
        Assert.Equal(Encoded(file.Schema, ("k", usual)), Encoded(Saved(file), ("k", other)));
        Assert.Equal(3, kept.Schema.Features);
    }

    [Fact]
    public void Marks_for_a_gap_can_be_named_and_hold_at_scoring()
    {
        using TrainingFile regions = Train(Case("region-na.csv"), new() { MissingMarks = ["?"] });
        using TrainingFile labels = Train(Case("na-label.csv"), new() { MissingMarks = [] });
        using TrainingFile coded = Train("a,y\n1,u\n-999,v\n3,u\nNA,v\n", new() { MissingMarks = ["-999,x"] });
        Assert.Equal([0, 0, 1, 5], Scored("region,size\nNA,5\n", Saved(regions)));
        Assert.Equal([0, 0, 1, 5], Encoded(Saved(regions), ("region", "NA"), ("size", 5)));
        Assert.Equal(["AS", "EU", "NA"], labels.ClassNames);
        Assert.Equal([1, 2, 3, 2], Values(coded));
        Assert.Equal([2, 2], Scored("a\n-999.0\nx\n", Saved(coded)));
        Assert.Equal([2], Encoded(Saved(coded), ("a", -999.0)));
    }

    [Theory]
    [InlineData("units.csv", 2)]
    [InlineData("label-case.csv", 2)]
    [InlineData("bool.csv", 1)]
    [InlineData("dash-missing.csv", 1)]
    public void Only_what_an_older_reader_would_miss_needs_the_second_format(string name, int format)
    {
        using TrainingFile file = Train(Case(name));
        Assert.Equal(format, Saved(file).LowestFormat);
    }

    [Fact]
    public void A_schema_of_the_first_release_reads_as_it_did()
    {
        var schema = Schema.FromJson("""
            {"header":true,"columns":[{"name":"k","role":"text","categories":["'a'","1"],"means":[0.5,0.5]},
            {"name":"x","role":"numeric","means":[0]}]}
            """);
        Assert.Equal([1, 0, 1, 0, 0, 2, 0, 0, 3], Scored("k,x\n'a',1\n1.0,2\nTotal,3\n", schema));
    }

    [Theory]
    [InlineData("a,1,2,3\nb,2,2,5\nTotal a+b,3,4,8\nc,1,1,2\na,4,2,1\nTotal c+a,5,3,3\nGrand total,8,7,11\n", 4)]
    [InlineData("a,1,2,3\nb,2,2,5\nc,1,1,2\na,4,2,1\n,8,7,11\n", 4)]
    [InlineData("a,1,2,3\nb,2,2,5\nk,u,v,y\nc,1,1,2\nMean:,1.3,1.7,3.3\n", 3)]
    [InlineData("a,1,2,3\nb,2,2,5\nc,1,1,2\nTotal Recall,2,2,1\n", 4)]
    [InlineData("a,1,2,3\nb,2,2,5\nc,1,1,2\n,2,2,1\n", 4)]
    public void Totals_are_told_from_rows(string body, int rows)
    {
        using TrainingFile file = Train("k,u,v,y\n" + body);
        Assert.Equal(rows, file.RowCount);
    }

    [Fact]
    public void What_is_left_out_can_be_kept_and_likely_ids_are_named()
    {
        using TrainingFile totals = Train(Case("total-row.csv"), new() { KeepTotals = true });
        using TrainingFile counter = Train(Case("row-number.csv"), new() { Keep = ["RowNumber"] });
        using TrainingFile ids = Train("CustomerId,acid,y\n" + Lines(12, i => $"{i * 7919 % 1000},{i % 5},{i % 2}"));
        using TrainingFile alone = Train(Lines(12, i => $"{i},{i * 0.3}"));
        Assert.Equal(31, totals.RowCount);
        Assert.Equal(["RowNumber", "size"], counter.Schema.FeatureNames);
        Assert.Equal(["CustomerId", "acid"], ids.Schema.FeatureNames);
        Assert.Equal(["x1"], alone.Schema.FeatureNames);
        Assert.Contains("'CustomerId'", Assert.Single(ids.Warnings));
    }

    [Theory]
    [InlineData("dose", 3, "Kept")]
    [InlineData("RowNumber", 2, "Left out")]
    public void The_only_numbers_count_the_rows_only_under_such_a_name(string name, int features, string word)
    {
        string rows = Lines(12, i => $"{i},{(i % 2 == 0 ? "dark" : "light")},{i / 6}");
        using TrainingFile file = Train($"{name},shade,y\n{rows}");
        Assert.Equal(features, file.Schema.Features);
        Assert.StartsWith(word, Assert.Single(file.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Groups_are_keys_and_no_feature()
    {
        const string Text = "a,y,who\n1,u,ann\n2,v,7\n4,u,ann\n3,v,7.0\n5,u,\n6,v,\n"
            + "7,u,9007199254740992\n9,u,9007199254740993\n";
        using TrainingFile file = Train(Text, new() { Groups = "who" });
        long[] keys = file.ReadAll().Groups.ToArray();
        Assert.Equal([0, 1, 0, 1, 4, 5, 6, 7], keys.Select(key => Array.IndexOf(keys, key)));
        Assert.Equal(keys, file.ReadBatches().SelectMany(batch => batch.Groups.ToArray()));
        Assert.Equal([8], Scored("a\n8\n", file.Schema, new() { Groups = "who" }));
        Assert.Equal([8], Scored("who,a\nbo,8\n", file.Schema));
    }

    [Fact]
    public void A_wide_file_takes_memory_in_proportion_to_its_columns()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        using TrainingFile file = Train(Case("wide-3-rows.svm"));
        Assert.Equal(750_000, file.ReadAll().Rows.Values.Length);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500 * 250_000);
    }

    [Fact]
    public void LIBSVM_from_0_is_no_precomputed_kernel()
    {
        using TrainingFile file = Train("1 0:1 1:4 2:1 3:2\n2 0:2 1:7 2:5 3:1\n");
        Assert.Equal([1, 4, 1, 2, 2, 7, 5, 1], Values(file));
    }
}
