using System.Globalization;
using FastKernelCore.Data;

namespace FastKernelCore.Reproduce;

/// <summary>
/// NAME.train.csv with NAME.test.csv, and ida/NAME.csv with ida/NAME.train-rows.txt. All columns are numbers.
/// </summary>
internal sealed class DataFolder(string folder)
{
    private readonly Dictionary<string, DataSet> _read = [];

    public string PathOf(string file) => Path.Combine(folder, file);

    public DataSet Read(string file)
    {
        if (!_read.TryGetValue(file, out DataSet? set))
        {
            using var source = TrainingFile.Open(PathOf(file), new DataOptions { Task = DataTask.Regress });
            RowBatch batch = source.ReadAll();
            set = new DataSet(batch.Rows, batch.Targets.ToArray());
            _read[file] = set;
        }
        return set;
    }

    public Split Split(string name) => new(Read($"{name}.train.csv"), Read($"{name}.test.csv"));

    /// <summary>The splits of Rätsch, Onoda and Müller: each line lists the training rows of one.</summary>
    public Split[] IdaSplits(string name)
    {
        DataSet all = Read($"ida/{name}.csv");
        return
        [
            .. from line in File.ReadLines(PathOf($"ida/{name}.train-rows.txt"))
               let train = line.Split(' ').Select(row => int.Parse(row, CultureInfo.InvariantCulture)).ToArray()
               select new Split(all.Gather(train), all.Gather([.. Enumerable.Range(0, all.Rows.Count).Except(train)])),
        ];
    }
}
