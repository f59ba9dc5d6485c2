using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace FastKernelCore.Benchmarks;

/// <summary>LightGBM in its fastest form: each tree as nested ifs on floats, built by gcc for this processor.</summary>
internal static unsafe class CompiledTrees
{
    /// <summary>gcc's time grows much faster than a function's length, and a call costs next to nothing.</summary>
    private const int TreesPerFunction = 5;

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
        StringBuilder functions = new(), calls = new();
        for (int output = 0; output < booster.Outputs; output++)
        {
            calls.Append($"sums[{output}] = 0");
            IEnumerable<JsonElement> own = trees.Where((_, tree) => tree % booster.Outputs == output);
            foreach ((int part, JsonElement[] some) in own.Chunk(TreesPerFunction).Index())
            {
                string body = string.Join('\n', some.Select(tree => CodeOf(tree.GetProperty("tree_structure"))));
                functions.Append($"static __attribute__((noinline)) float part{output}_{part}(const float *x) ");
                functions.AppendLine($"{{ float sum = 0;\n{body}\nreturn sum; }}");
                calls.Append($" + part{output}_{part}(x)");
            }
            calls.AppendLine(";");
        }
        return $"{functions}void score(const float *x, float *sums) {{\n{calls}}}\n";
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
            return IsAmong(x, [.. threshold.GetString()!.Split("||").Select(int.Parse)]);

        double exact = Math.Min(threshold.GetDouble(), float.MaxValue);
        float limit = (float)exact > exact ? float.BitDecrement((float)exact) : (float)exact;

        // Where LightGBM has seen no gap, it takes one for 0.
        bool gapsGoLeft = node.GetProperty("missing_type").ValueEquals("NaN")
            ? node.GetProperty("default_left").GetBoolean()
            : exact >= 0;
        return gapsGoLeft ? $"!({x} > {limit:E8}f)" : $"{x} <= {limit:E8}f";
    }

    /// <summary>A bit for each level: in one word if they fit, and else in a string of bytes.</summary>
    private static string IsAmong(string x, int[] levels)
    {
        byte[] bits = new byte[Math.Max(levels.Max() / 8 + 1, sizeof(ulong))];
        foreach (int level in levels)
            bits[level / 8] |= (byte)(1 << (level % 8));
        string bit = bits.Length == sizeof(ulong)
            ? $"{BitConverter.ToUInt64(bits)}ULL >> (int){x}"
            : $"\"{string.Concat(bits.Select(own => $"\\x{own:x}"))}\"[(int){x} >> 3] >> ((int){x} & 7)";
        return $"{x} >= 0 && {x} < {8 * bits.Length} && ({bit} & 1)";
    }
}
