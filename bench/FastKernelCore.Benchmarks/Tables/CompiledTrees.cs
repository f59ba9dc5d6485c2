using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace FastKernelCore.Benchmarks;

/// <summary>LightGBM in its fastest form: each tree as nested ifs on floats, built by gcc for this processor.</summary>
internal static unsafe class CompiledTrees
{
    public static Predictor Of(Booster booster, ArenaTable table)
    {
        nint library = NativeLibrary.Load(Compile(SourceOf(booster)));
        nint export = NativeLibrary.GetExport(library, "score");
        var score = (delegate* unmanaged[SuppressGCTransition]<float*, float*, void>)export;
        float[] rows = ArenaTable.Floats(table.Test.Rows.Values), scores = new float[booster.Outputs];
        int width = table.Test.Rows.Columns;
        bool isRegression = table.Classes is null;
        double Predict(int row)
        {
            fixed (float* values = &rows[row * width], sums = scores)
                score(values, sums);
            if (scores.Length > 1)
                return TensorPrimitives.IndexOfMax(scores);
            return isRegression ? scores[0] : Convert.ToDouble(scores[0] > 0);
        }

        double[] expected = booster.TestScores();
        double tolerance = 1e-4 * expected.Max(Math.Abs);
        foreach ((int row, double[] own) in expected.Chunk(scores.Length).Index())
        {
            Predict(row);
            if (!own.Zip(scores).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance))
                throw new BenchException($"The compiled trees differ from LightGBM on test row {row + 1}.");
        }
        return new(Predict, () => NativeLibrary.Free(library));
    }

    /// <summary>A library is kept under its source's hash, since gcc takes up to a minute for many classes.</summary>
    private static string Compile(string source)
    {
        string folder = Directory.CreateDirectory(Checkout.PathOf("artifacts/bench/trees")).FullName;
        string name = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(Machine.Processor + source)));
        string library = Path.Combine(folder, name + ".so");
        if (File.Exists(library))
            return library;
        using var work = new WorkFolder();
        File.WriteAllText(work.PathOf("trees.c"), source);
        new Child("gcc")
            .Run("-O2", "-march=native", "-fPIC", "-shared", work.PathOf("trees.c"), "-o", work.PathOf("trees.so"));
        File.Move(work.PathOf("trees.so"), library, overwrite: true);
        return library;
    }

    private static string SourceOf(Booster booster)
    {
        using JsonDocument dump = booster.Dump();
        JsonElement[] trees = [.. dump.RootElement.GetProperty("tree_info").EnumerateArray()];
        var source = new StringBuilder();
        for (int output = 0; output < booster.Outputs; output++)
        {
            source.Append($"static __attribute__((noinline)) float output{output}(const float *x) {{ float sum = 0;\n");
            for (int tree = output; tree < trees.Length; tree += booster.Outputs)
                source.AppendLine(CodeOf(trees[tree].GetProperty("tree_structure")));
            source.AppendLine("return sum; }");
        }
        IEnumerable<string> calls = Enumerable.Range(0, booster.Outputs).Select(k => $"sums[{k}] = output{k}(x);");
        return $"{source}void score(const float *x, float *sums) {{ {string.Concat(calls)} }}\n";
    }

    private static string CodeOf(JsonElement node) => node.TryGetProperty("leaf_value", out JsonElement leaf)
        ? $"sum += {(float)leaf.GetDouble():E8}f;"
        : $"if ({TestOf(node)}) {{ {CodeOf(node.GetProperty("left_child"))} }} "
            + $"else {{ {CodeOf(node.GetProperty("right_child"))} }}";

    private static string TestOf(JsonElement node)
    {
        string x = $"x[{node.GetProperty("split_feature")}]";
        JsonElement threshold = node.GetProperty("threshold");
        if (threshold.ValueKind == JsonValueKind.String)
        {
            // One mask for each 64 levels.
            IEnumerable<string> tests =
                from level in threshold.GetString()!.Split("||").Select(int.Parse)
                group level by level / 64 * 64 into word
                let mask = word.Aggregate(0UL, (bits, level) => bits | 1UL << level % 64)
                select $"({x} >= {word.Key} && {x} < {word.Key + 64} && {mask}ULL >> ((int){x} - {word.Key}) & 1)";
            return string.Join(" || ", tests);
        }

        double exact = Math.Min(threshold.GetDouble(), float.MaxValue);
        float limit = (float)exact > exact ? float.BitDecrement((float)exact) : (float)exact;

        // Where LightGBM has seen no gap, it takes one for 0.
        bool gapsGoLeft = node.GetProperty("missing_type").ValueEquals("NaN")
            ? node.GetProperty("default_left").GetBoolean()
            : exact >= 0;
        return gapsGoLeft ? $"!({x} > {limit:E8}f)" : $"{x} <= {limit:E8}f";
    }
}
