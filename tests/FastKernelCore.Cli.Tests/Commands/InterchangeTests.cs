namespace FastKernelCore.Cli.Tests;

public class InterchangeTests : ToolTest
{
    private const string Svm =
        "svm_type c_svc\nkernel_type rbf\ngamma 1\nnr_class 2\ntotal_sv 1\nrho 0.5\n"
        + "label 3 8\nnr_sv 1 0\nSV\n1 1:1 2:1\n";

    [Fact]
    public void An_imported_model_scores_LIBSVM_and_CSV_files()
    {
        Write("svm.model", Svm);
        Write("svm.range", "x\n0 1\n1 0 10\n2 0 10\n");
        Assert.Equal("libsvm c_svc", (string?)Json("import ~/svm.model -o ~/m.fkc")["method"]);
        Assert.Equal(["prediction", "3", "8"], Run("predict ~/m.fkc -", "3 1:1 2:1\n8 2:1\n").Lines);
        Assert.Equal(1, (double)Json("evaluate ~/m.fkc -", "a,b,y\n1,1,3\n0,1,8\n")["accuracy"]!);
        Run("import ~/svm.model --features 3 -o ~/m.fkc");
        Assert.Equal(["prediction", "8"], Run("predict ~/m.fkc -", "3 1:1 2:1 3:1\n").Lines);
        Run("import ~/svm.model --range ~/svm.range -o ~/m.fkc");
        Assert.Equal(["prediction", "3", "8"], Run("predict ~/m.fkc -", "3 1:10 2:10\n8 1:1 2:1\n").Lines);
    }

    [Fact]
    public void A_refused_import_writes_nothing()
    {
        Write("svm.model", Svm.Replace("rbf", "sigmoid"));
        Outcome outcome = Try("import ~/svm.model -o ~/m.fkc");
        Assert.Equal(1, outcome.Code);
        Assert.Contains("svm.model, line 2: a sigmoid kernel", outcome.Error);
        Assert.DoesNotContain("m.fkc", Files);
    }

    [Fact]
    public void An_export_is_that_of_the_library_and_names_its_input()
    {
        Run($"train ~/classes.csv --target b {Fixed} -o ~/m.fkc");
        Assert.Matches("0: 'a'\n  1 to 2: 'kind'.*'blob', 'ring'", Run("export ~/m.fkc -o ~/m.onnx").Output);
        using var expected = new MemoryStream();
        Onnx.OnnxExport.SaveOnnx(Model.Load(PathOf("m.fkc")), expected);
        Assert.Equal(expected.ToArray(), File.ReadAllBytes(PathOf("m.onnx")));
        Assert.Equal(2, Try("export ~/m.fkc -o ~/m.fkc").Code);
    }

    [Fact]
    public void An_export_by_column_or_as_C_is_that_of_the_library_and_is_described_in_JSON()
    {
        Run($"train ~/classes.csv --target b {Fixed} -o ~/m.fkc");
        Model model = Model.Load(PathOf("m.fkc"));
        using var expected = new MemoryStream();
        Onnx.OnnxExport.SaveOnnx(model, expected, Onnx.OnnxInput.Columns);

        Assert.Contains(
            """ "inputs":["a","kind"],"outputs":["prediction","valid"] """.Trim(),
            Run("export ~/m.fkc -o ~/m.onnx --columns --json").Output);
        Assert.Equal(expected.ToArray(), File.ReadAllBytes(PathOf("m.onnx")));
        Assert.Equal(2, Try("export ~/m.fkc -o ~/m.c --columns").Code);
        string facts = Run("export ~/m.fkc -o ~/m.c --json").Output;
        Assert.Contains("""["m_predict","m_level"]""", facts);
        Assert.Contains("""{"name":"kind","kind":"category","categories":["blob","ring"]}""", facts);
        Directory.CreateDirectory(PathOf("library"));
        model.SaveC(PathOf("library/m.c"));
        Assert.Equal(File.ReadAllText(PathOf("library/m.c")), File.ReadAllText(PathOf("m.c")));
        Assert.Equal(File.ReadAllText(PathOf("library/m.h")), File.ReadAllText(PathOf("m.h")));
    }

    [Fact]
    public void A_residual_that_says_nothing_is_warned_of_and_novelty_is_not()
    {
        Assert.Contains("keeps every axis", Run("reduce ~/classes.csv --target kind --method pca -o ~/m.fkc").Error);
        Assert.Contains("keeps every axis", Run("transform ~/m.fkc - --residual", "a,b\n100,0\n").Error);
        Outcome scored = Run("transform ~/m.fkc - --novelty", "a,b\n100,0\n");
        Assert.Equal(("pc1,pc2,novelty", ""), (scored.Lines[0], scored.Error));
        Assert.InRange(scored.Numbers[0][2], 9900, 10100);
    }

    [Fact]
    public void A_wild_value_is_named_by_its_column()
    {
        Write("wild.csv", "a,b\n" + Table((a, b, i) => $"{a},{(i == 6 ? 9999 : b)}"));
        Assert.Matches("Row 7 has 9999 in column 'b'.*--sigma-rule median", Run("reduce ~/wild.csv -o ~/m.fkc").Error);
    }

    [Fact]
    public void Pre_images_come_in_the_columns_of_the_data()
    {
        Run("reduce ~/classes.csv --method pca -o ~/m.fkc");
        Outcome outcome = Run("transform ~/m.fkc - --reconstruct", "kind,b,a\nring,2,1\n");
        string[] cells = outcome.Lines[1].Split(',');
        Assert.Equal(("a,b,kind", "ring"), (outcome.Lines[0], cells[2]));
        Assert.Equal([1, 2], cells[..2].Select(cell => Math.Round(Parse(cell), 9)));
    }
}
