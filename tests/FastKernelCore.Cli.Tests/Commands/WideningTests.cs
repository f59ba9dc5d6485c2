namespace FastKernelCore.Cli.Tests;

public class WideningTests : ToolTest
{
    [Fact]
    public void An_index_past_those_of_an_imported_model_counts_in_the_distance()
    {
        Write("svm.model", "svm_type nu_svr\nkernel_type rbf\ngamma 1\nnr_class 2\ntotal_sv 1\nrho 0\nSV\n1 1:1\n");
        Write("rows.svm", "0 1:1\n0 1:1 7:2\n");
        Run("import ~/svm.model -o ~/m.fkc");
        Outcome outcome = Run("predict ~/m.fkc ~/rows.svm");
        Assert.Equal("", outcome.Error);
        Assert.Equal(1, outcome.Numbers[0][0], 1e-15);
        Assert.Equal(Math.Exp(-4), outcome.Numbers[1][0], 1e-15);
        Assert.Contains("beyond index 1", Run("predict ~/m.fkc -", Read("rows.svm")).Error);
    }
}
