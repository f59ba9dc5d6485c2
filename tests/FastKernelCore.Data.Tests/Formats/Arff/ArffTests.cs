using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

public class ArffTests
{
    [Fact]
    public void ARFF_declares_categories_gaps_and_dates()
    {
        using TrainingFile file = Train("""
            @relation r
            @attribute zone {1,2,3}
            @attribute region {NA,'E, U'}
            @attribute day date "yyyy-MM-dd"
            @attribute note string
            @attribute sold {t}
            @attribute class numeric
            @data
            1,NA,2020-01-01,'it\'s',t,1.5
            3,'E, U',2020-01-02,?,?,2.5
            """);
        Assert.Equal(["zone=1", "zone=3", "region=E, U", "region=NA", "note=it's", "sold=t"], file.Schema.FeatureNames);
        Assert.Equal([1, 0, 0, 1, 1, 0], Scored("zone,region,note,sold\n1,NA,?,?\n", Saved(file)));
    }

    [Theory]
    [InlineData("{red green}", "c=red")]
    [InlineData("{red green} % warm, cold", "c=red")]
    [InlineData("{'red, dark' green}", "c=red, dark")]
    [InlineData("{dark red, green}", "c=dark red")]
    [InlineData("{\ndark red,\ngreen}", "c=dark red")]
    public void Blanks_separate_the_values_of_a_list_without_commas(string list, string first)
    {
        // A sparse row that leaves the column out has its first value.
        string text = $"@relation r\n@attribute c {list}\n@attribute y real\n@data\n{{1 2}}\n{{0 green}}\n";
        using TrainingFile file = Train(text);
        Assert.Equal(["c=green", first], file.Schema.FeatureNames.OrderBy(name => name == first));
    }
}
