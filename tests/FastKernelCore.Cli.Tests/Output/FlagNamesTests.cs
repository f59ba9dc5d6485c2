using FastKernelCore.Data;

namespace FastKernelCore.Cli.Tests;

public class FlagNamesTests
{
    [Theory]
    [InlineData("Name it in DataOptions.Categorical or DataOptions.Ignore.", "Name it in --categorical or --ignore.")]
    [InlineData("A robust loss (LsSvmOptions.Loss = Huber).", "A robust loss (--loss huber).")]
    [InlineData("Give DataOptions.DecimalComma = false|true.", "Give --decimal point|comma.")]
    [InlineData("As in DataOptions.MissingMarks = 'N|A'.", "As in --missing-marks 'N|A'.")]
    [InlineData("The rows' model's DataOptions.Keep = 1 keeps 'a'.", "The rows' model's --keep 1 keeps 'a'.")]
    [InlineData("DataOptions.Ignore names 'Ann's DataOptions.Keep'.", "--ignore names 'Ann's DataOptions.Keep'.")]
    [InlineData("a/DataOptions.Keep DataOptions.Keep.csv An.Ox", "a/DataOptions.Keep DataOptions.Keep.csv An.Ox")]
    public void Options_become_flags_and_the_users_text_stays(string message, string expected) =>
        Assert.Equal(expected, FlagNames.Translate(message));

    [Fact]
    public void Every_entry_joins_a_member_of_the_library_to_a_flag_of_fkc()
    {
        Type[] types =
            [.. typeof(Model).Assembly.GetExportedTypes(), .. typeof(DataOptions).Assembly.GetExportedTypes()];
        string[] flags = [.. Tool.Root().Subcommands.SelectMany(verb => verb.Options).Select(option => option.Name)];
        foreach ((string name, FlagNames.Flag flag) in FlagNames.Table)
        {
            string[] parts = name.Split('.');
            Type type = Assert.Single(types, type => type.Name == parts[0]);
            Assert.All(parts[1..], member => Assert.NotEmpty(type.GetMember(member)));
            Assert.Contains(flag.Name.Split(' ')[0], flags);
        }
    }
}
