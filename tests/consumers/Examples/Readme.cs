using FastKernelCore;
using FastKernelCore.Data;

namespace Examples;

/// <summary>The README's code, with its input and a check.</summary>
internal static class Readme
{
    public static void Run()
    {
        File.WriteAllLines("cars.csv", ["Km,Make,Price", .. Enumerable.Range(0, 60).Select(Line)]);
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 4 * 150).Select(_ => random.NextDouble())];

        Regressor model = TableFile.Read("cars.csv").Regress("Price");   // text, gaps and dates as they are
        model.Save("cars.fkc");

        BoundRegressor<Car> served = Regressor.Load("cars.fkc").Bind<Car>();
        double price = served.Predict(new Car(Km: 30, Make: "Fiat"));    // any thread, 0 bytes

        var rows = new Rows(values, columns: 4);                         // row-major double[] or float[]
        Projection kpca = KernelPca.Greedy(rows, new() { Components = 2 });
        Rows embedded = kpca.Transform(rows);

        Expect.That(Math.Abs(price - 70) < 3, $"price {price:F0}");
        Expect.That(embedded is { Count: 150, Columns: 2 }, $"{embedded.Count} rows of {embedded.Columns} components");
    }

    private static string Line(int number)
    {
        int km = number * 7 % 60;
        string make = number % 2 == 0 ? "Fiat" : "Opel";
        return $"{km},{make},{100 - km}";
    }

    private sealed record Car(double Km, string Make);
}
