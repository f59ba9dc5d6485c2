using static FastKernelCore.Data.Tests.Files;

namespace FastKernelCore.Data.Tests;

public sealed class FolderTests : IDisposable
{
    private static readonly byte[] First = ParquetFiles.Of([["a", "b"], [1.5, 7.0], [2.5, 4.0]]);
    private static readonly byte[] Second = ParquetFiles.Of([["b", "a"], [9.0, 0.5]]);

    private readonly string _root = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(_root, recursive: true);

    [Fact]
    public void The_parts_of_a_folder_are_one_table_without_marks_and_hidden_files()
    {
        string[] parts = [Put("_SUCCESS", []), Put("part-0.parquet", First), Put("part-1", Second)];
        Put(".part-0.parquet.crc", [1, 2, 3, 4]);
        Put("_temporary/part-2.parquet", First);
        Put("README.md", Utf8("About these files"));
        using var folder = TrainingFile.Open(_root);
        using var pattern = TrainingFile.OpenShards(parts);
        using var scored = ScoringFile.Open(_root, folder.Schema);
        Assert.All<DataFile>([folder, pattern, scored], file => Assert.Equal([1.5, 2.5, 0.5], Values(file)));
        AssertWarns(folder, "Left out 'README.md'");
    }

    [Fact]
    public void The_names_of_folders_are_columns_for_training_and_scoring()
    {
        Put("year=2023/kind=hi%2Flo/0.parquet", First);
        Put("year=2025/kind=x/0.parquet", Second);
        Put("year=__HIVE_DEFAULT_PARTITION__/kind=x/0.parquet", Second);
        string[] years = [.. Directory.GetDirectories(_root).Order(StringComparer.Ordinal)];
        using var folder = TrainingFile.Open(_root);
        using var pattern = TrainingFile.OpenShards(years);
        using var scored = ScoringFile.Open(_root, folder.Schema);
        double[] expected = [1.5, 7, 2023, 2.5, 4, 2023, 0.5, 9, 2025, 0.5, 9, 6071 / 3.0];
        foreach (DataFile file in (DataFile[])[folder, pattern, scored])
            Assert.Equal(expected, Values(file), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(["hi/lo", "x"], folder.ClassNames);
    }

    [Fact]
    public void A_warning_names_the_file_and_its_row()
    {
        Put("kind=old/0.parquet", First);
        string path = Put("kind=unseen/0.parquet", Second);
        using var file = ScoringFile.Open(_root, new Schema([SchemaColumn.Text("kind", ["old"], [1.0])]));
        Assert.Equal([1, 1, 0], Values(file));
        AssertWarns(file, $"first 'unseen' on {path}, row 1;");
    }

    [Fact]
    public void A_partition_that_the_files_store_too_is_one_column()
    {
        Put("b=9/0.parquet", Second);
        using var file = TrainingFile.Open(_root, new() { Unsupervised = true });
        Assert.Equal(["b", "a"], file.Schema.FeatureNames);
    }

    [Fact]
    public void Files_named_one_by_one_say_which_partitions_they_lack()
    {
        using var file = TrainingFile.OpenShards([Put("k=1/0.parquet", First), Put("k=2/0.parquet", Second)]);
        Assert.Equal(["b"], file.Schema.Targets);
        AssertWarns(file, "values of 'k', which were not read");
    }

    [Fact]
    public void A_folder_that_is_no_plain_table_is_refused()
    {
        string Refusal() => Assert.Throws<BadDataException>(() => TrainingFile.Open(_root)).Message;
        Put("train.csv", Utf8("a,b\n1,2\n"));
        Assert.Contains("folder without Parquet files", Refusal());
        Put("0.parquet", First);
        Put("k=1/0.parquet", First);
        Assert.Contains("it also has 'k'", Refusal());
        Put("_delta_log/0.json", Utf8("{}"));
        Assert.Contains("Delta Lake", Refusal());
    }

    private string Put(string name, byte[] bytes)
    {
        string path = Path.Combine(_root, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        return path;
    }
}
