using FastKernelCore;

namespace Examples;

/// <summary>Trains on typed records, explains them, and scores a new one.</summary>
internal static class Records
{
    public static void Run()
    {
        List<Car> cars = [.. Enumerable.Range(0, 90).Select(Listed)];
        Regressor model = TableFit.Regress(Table.From(cars), "Price");

        Effects effects = model.Explain(Table.From(cars));
        string[] reasons = effects.Reasons(row: 0, count: 2);
        Expect.That(reasons is ["Km", "Make"], $"the first car's reasons are {string.Join(" and ", reasons)}");

        BoundRegressor<Car> bound = model.Bind<Car>(); // once
        Span<CellStatus> cells = stackalloc CellStatus[bound.Columns.Count];
        double price = bound.Predict(new Car(Km: 30, Make: "Kia"), cells); // cells[1] is CellStatus.NewCategory

        Expect.That(cells[1] == CellStatus.NewCategory && Math.Abs(price - 75) < 10, $"a Kia costs {price:F0}");
    }

    private static Car Listed(int number)
    {
        double km = number * 37 % 83;
        return number % 3 == 0 ? new Car(km, "Fiat", 100 - km) : new Car(km, "Opel", 108 - km);
    }

    private sealed record Car(double Km, string Make, double Price = 0);
}
