namespace FastKernelCore.Data;

/// <summary>One file of a table, with the columns that its folders name.</summary>
internal sealed record ShardFile(string Path, Partition[] Partitions)
{
    /// <summary>The file's own columns, and then the partitions that it does not store itself.</summary>
    public Layout WithPartitions(Layout stored)
    {
        Partition[] added = [.. Partitions.ExceptBy(stored.Names, partition => partition.Name)];
        if (added.Length == 0)
            return stored;
        string[] names = [.. stored.Names, .. added.Select(partition => partition.Name)];
        Declaration?[] declarations = new Declaration?[names.Length];
        stored.Declarations?.CopyTo(declarations, 0);
        RecordReader Open(int width) => new Reader(stored.Open(), stored.Width, added);
        return new Layout(stored.Input, stored.Format, names.Length, names, Open)
        {
            Declarations = declarations,
            Warnings = [.. stored.Warnings.Except(stored.Input.Warnings)],
        };
    }

    private sealed class Reader(RecordReader stored, int width, Partition[] partitions) : RecordReader
    {
        private readonly double[] _numbers =
            [.. new double[width], .. partitions.Select(partition => Notation.Finite(partition.Value) ?? double.NaN)];

        public override ReadOnlySpan<double> Numbers => _numbers;

        public override long Line => stored.Line;

        public override bool Read()
        {
            if (!stored.Read())
                return false;
            stored.Numbers.CopyTo(_numbers);
            return true;
        }

        public override ReadOnlySpan<char> Text(int column) =>
            column < width ? stored.Text(column) : partitions[column - width].Value;

        public override double Parse(ReadOnlySpan<char> text) => stored.Parse(text);

        public override void Report(List<string> warnings) => stored.Report(warnings);

        public override void Dispose()
        {
            stored.Dispose();
            base.Dispose();
        }
    }
}
