using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

public class InferenceTests
{
    [Theory]
    [InlineData(">40", 41)]
    [InlineData("<1", 0)]
    [InlineData("< 0.5", 0.495)]
    [InlineData(">=40", 40)]
    [InlineData("40+", 40)]
    public void An_open_ended_value_stands_at_the_end_of_the_range(string text, double value)
    {
        using TrainingFile file = Train(Among(text, every: 4));
        Assert.Equal([value, 2, 3, 4, value], Values(file)[..5]);
        AssertWarns(file, $"25 open-ended values in column 1 ('a'), first '{text}'");
        Assert.Equal([value], Encoded(Saved(file), ("a", text)));
        using ScoringFile scored = Score($"a,y\n{text},1\n", Saved(file));
        Assert.Equal([value], Values(scored));
        AssertWarns(scored, "open-ended");
    }

    [Theory]
    [InlineData("**", 100)]
    [InlineData("Unknown", 100)]
    [InlineData("-inf", 100)]
    [InlineData("refused", 25)]
    public void A_few_withheld_cells_are_gaps(string mark, int every)
    {
        using TrainingFile file = Train(Among(mark, every), new() { Header = true });
        Assert.Equal([double.NaN, 2], file.ReadDataset().ToRows().Values[..2].ToArray());
        AssertWarns(file, $"'{mark}' in column 1 ('a') as a missing value; see DataOptions.MissingMarks");
        Assert.Equal(file.Schema.Columns[0].Means.ToArray(), Scored($"a\n{mark}\n", Saved(file)));
        Assert.Equal(3, file.Schema.LowestFormat);
    }

    [Theory]
    [InlineData("**", 4)]
    [InlineData("1.2.3", 50)]
    [InlineData("l", 100)]
    public void Many_words_or_a_typo_among_numbers_are_refused(string word, int every)
    {
        string message = Refusal(Utf8(Among(word, every)), new() { Header = true });
        Assert.Contains($"line 2, column 1 ('a'): '{word}' is not a number", message);
        Assert.Contains("DataOptions.MissingMarks", message);
    }

    [Fact]
    public void Recurring_words_among_a_few_amounts_are_categories()
    {
        using TrainingFile file =
            Train("cars,y\n" + Lines(10_000, i => $"{(i % 40 == 1 ? "3 to 4" : $"{1 + i % 2} vehicles")},{i * 0.5}"));
        Assert.Equal(["1 vehicles", "2 vehicles", "3 to 4"], file.Schema.Columns[0].Categories);
    }

    [Fact]
    public void Thousands_and_millions_are_one_unit()
    {
        using TrainingFile file = Train("a,y\n$490K,0.5\n$5.7M,1.5\n$950,2.5\n$1.1M,3.5\n");
        Assert.Equal([490_000, 5_700_000, 950, 1_100_000], Values(file));
        Assert.Equal([2e9], Scored("a\n$2B\n", Saved(file)));
        Assert.Contains("one unit", Refusal(Utf8("a,y\n$490K,0.5\n€5.7M,1.5\n")));
        Assert.Contains("one unit", Refusal(Utf8("a,y\n5 m,0.5\n7 m,1.5\n3,2.5\n")));
    }

    [Theory]
    [InlineData("id,Cycle?,Bus?,Home\n,Response,Response,Response", "id|Cycle?|Bus?|Home")]
    [InlineData("id,Cycle?,Bus?,,,Home\n,Response,Roads,Parks,Shops,Response", "id|Cycle?|Roads|Parks|Shops|Home")]
    public void A_second_header_line_is_no_row(string header, string names)
    {
        string grid = names.Contains("Roads") ? "1,2,3" : "Never";
        string text = $"{header}\n" + Lines(20, i => $"{i * 37 % 101},No,{grid},{(i % 2 == 0 ? "Town" : "Country")}");
        using TrainingFile file = Train(text, new() { Targets = ["Home"] });
        Assert.Equal(names.Split('|'), file.Schema.Columns.Select(column => column.Name));
        Assert.Equal(["Country", "Town"], file.ClassNames);
        Assert.Equal(20, file.RowCount);
        Assert.Equal(Values(file), Scored(text, file.Schema));
    }

    [Fact]
    public void A_model_that_knows_the_names_of_the_second_header_line_still_finds_them()
    {
        string text = ",Response,Roads,Parks,Shops,Response\n" + Lines(20, i => $"{i * 37 % 101},No,1,2,3,{i % 2}");
        using TrainingFile file = Train(text, new() { Keep = ["1"] });
        Assert.Equal(Values(file), Scored("id,Cycle?,Rate,,,Home\n" + text, file.Schema));
    }

    [Fact]
    public void A_first_row_of_gaps_and_new_categories_is_a_row()
    {
        string rows = Lines(20, i => $"{i % 7},a,b,{i * 0.5}");
        using TrainingFile file = Train("x,u,v,y\n" + rows);
        Assert.Equal(21 * 3, Scored("x,u,v,y\n,new,newer,\n" + rows, file.Schema).Length);
    }

    [Fact]
    public void A_heading_over_a_group_of_amounts_is_a_title()
    {
        using TrainingFile file = Train(",Share,,\nArea,Bus,Rail,Turnout\n" + Lines(9, i => $"a {i},{i}%,5%,{i}.5%"));
        Assert.Equal(["Bus", "Rail"], file.Schema.FeatureNames);
        Assert.Equal(9, file.RowCount);
    }

    [Fact]
    public void Notes_below_the_numbers_are_no_rows_but_gaps_are()
    {
        string text = "site,a,b,y\n" + Lines(9, i => $"north,{i % 4},{i % 3},{i * 0.5}");
        using TrainingFile file = Train(text + "Notes,,,\n,a is provisional,,\n,,checked in May,see over\n");
        Assert.Equal(9, file.RowCount);
        AssertWarns(file, "3 rows of totals, notes or repeated names, first 'Notes' on line 11");
        Assert.Equal(10 * 3, Scored(text + "north,,,\n", file.Schema).Length);
    }

    [Theory]
    [InlineData("1426957604039886851|7|1426957604039886850", false, "7|1426957604039886850|1426957604039886851", "")]
    [InlineData("250.0|V58|250.00", false, "250.0|250.00|V58", "Kept '250.0', '250.00' apart")]
    [InlineData("1|2|1.0", false, "1|2", "'1.0' with '1'; DataOptions.KeepSpellings")]
    [InlineData("1|2|1.0", true, "1|1.0|2", "")]
    public void Labels_never_merge_in_silence(string labels, bool keep, string classes, string warning)
    {
        string[] written = labels.Split('|');
        using TrainingFile file =
            Train("x,y\n" + Lines(12, i => $"{i % 5},{written[i % 3]}"), new() { KeepSpellings = keep });
        Assert.Equal(classes.Split('|'), file.ClassNames);
        Assert.Equal(file.ClassNames!.Count, file.ReadAll().Labels.ToArray().Distinct().Count());
        Assert.Equal(warning != "", file.Warnings.Count > 0);
        AssertWarns(file, warning);
    }

    [Fact]
    public void Declared_strings_stay_apart_unless_they_are_plain_numbers()
    {
        using TrainingFile file = Train("@relation r\n@attribute code string\n@attribute size string\n"
            + "@attribute y string\n@data\n01,1.5,1.1\n1,2,1.10\n1.0,3,1.1\n1,2,1.10\n");
        Assert.Equal(["code=01", "code=1", "code=1.0", "size"], file.Schema.FeatureNames);
        Assert.Equal(["1.1", "1.10"], file.ClassNames);
        Assert.Equal([1, 0, 0, 1.5, 0, 1, 0, 2], Values(file)[..8]);
    }

    [Fact]
    public void A_declared_question_mark_is_a_value_in_quotes()
    {
        const string Text = "@relation r\n@attribute c {'?',y}\n@attribute t real\n@data\n'?',0.5\ny,1.5\n?,2.5\n";
        using TrainingFile file = Train(Text);
        Assert.Equal([1, 0, 0, 1, 0.5, 0.5], Values(file));
        Assert.Equal(Values(file), Scored(Text, Saved(file)));
    }

    [Fact]
    public void Numbers_that_turn_out_to_be_categories_keep_their_spelling()
    {
        using TrainingFile file = Train("a,y\n" + Lines(1000, i => $"{(i < 600 ? $"0{i % 2}" : "other")},{i * 0.5}"));
        Assert.Equal(["a=00", "a=01", "a=other"], file.Schema.FeatureNames);
        Assert.Equal([0.3, 0.3, 0.4], file.Schema.Columns[0].Means.ToArray());
    }

    /// <summary>A hundred numbers of 37 values, of which some are replaced.</summary>
    private static string Among(string word, int every) =>
        "a,y\n" + Lines(100, i => $"{(i % every == 0 ? word : 1 + i % 37)},{i * 0.5}");
}
