using FastKernelCore;

namespace Examples;

/// <summary>Kernel PCA before a linear classifier, which fails on the raw features.</summary>
internal static class Preprocess
{
    public static void Run()
    {
        (Rows train, int[] labels) = Rings.Draw(400, rings: 2, seed: 1);
        (Rows test, int[] testLabels) = Rings.Draw(200, rings: 2, seed: 2);

        var options = new ProjectionOptions { Kernel = Kernel.Gaussian(sigma: 1), Centers = 60, Components = 8 };
        Projection kpca = KernelPca.Nystrom(train, options);
        Classifier linear = LsSvm.Classify(kpca.Transform(train), labels, new() { Kernel = Kernel.Linear });
        double accuracy = ClassificationMetrics.Of(linear, kpca.Transform(test), testLabels).Accuracy;

        Classifier plain = LsSvm.Classify(train, labels, new() { Kernel = Kernel.Linear });
        double without = ClassificationMetrics.Of(plain, test, testLabels).Accuracy;
        Expect.That(accuracy > 0.98, $"accuracy {accuracy} on the components");
        Expect.That(without < 0.75, $"accuracy {without} on the features");
    }
}
