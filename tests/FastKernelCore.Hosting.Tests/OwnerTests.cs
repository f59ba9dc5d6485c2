using System.Diagnostics;

namespace FastKernelCore.Hosting.Tests;

public class OwnerTests : InFolder
{
    [LinuxTheory(asRoot: true)]
    [InlineData("1234:5678", "640")]
    [InlineData("0:5678", "660")]
    public void Saving_over_a_file_keeps_its_owner_group_and_mode(string owner, string mode)
    {
        File.WriteAllText(ModelPath, "old");
        Run("chown", owner, ModelPath);
        Run("chmod", mode, ModelPath);
        Classifier model = Fitted.Classifier(1);
        model.Save(ModelPath);
        Assert.Equal($"{owner} {mode}", Run("stat", "-c", "%u:%g %a", ModelPath));
        Assert.Equal(model.Bytes(), File.ReadAllBytes(ModelPath));
    }

    private static string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output.Trim();
    }
}
