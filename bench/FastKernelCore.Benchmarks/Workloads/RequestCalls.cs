using System.Text.Json;
using System.Text.Json.Serialization;

namespace FastKernelCore.Benchmarks;

/// <summary>A service's ways from a request to an answer, on a default model of generated cars.</summary>
internal static partial class RequestCalls
{
    private const int TrainingRows = 1500, Classes = 11;

    public static Form Bare(Problem problem, int threads)
    {
        Regressor model = Priced();
        double[][] rows = CompactRows(model.Bind<Car>(), problem);
        return Each(problem, row => model.Predict(new CompactRow(rows[row])));
    }

    public static Form Record(Problem problem, int threads)
    {
        BoundRegressor<Car> model = Priced().Bind<Car>();
        Car[] cars = Requests(problem);
        return Each(problem, row => model.Predict(cars[row]));
    }

    public static Form Json(Problem problem, int threads)
    {
        var model = Priced().BindJson();
        byte[][] bodies = Bodies(problem);
        return Each(problem, row => model.Predict(bodies[row]));
    }

    /// <summary>Only making the records is timed.</summary>
    public static Form Deserialize(Problem problem, int threads)
    {
        byte[][] bodies = Bodies(problem);
        var cars = new Car[bodies.Length];
        void Run()
        {
            for (int row = 0; row < bodies.Length; row++)
                cars[row] = JsonSerializer.Deserialize(bodies[row], CarJson.Default.Car)!;
        }

        return new(Run, () => Priced().Predict(Table.From(cars)));
    }

    /// <summary>Its answer is the baseline plus the effects.</summary>
    public static Form Effects(Problem problem, int threads)
    {
        Regressor model = Priced();
        double[][] rows = CompactRows(model.Bind<Car>(), problem);
        double[] effects = new double[model.Inputs];
        return Each(problem, row => model.Explain(new CompactRow(rows[row]), effects) + effects.Sum());
    }

    public static Form ManyClasses(Problem problem, int threads)
    {
        Car[] cars = Cars(TrainingRows, seed: 1);
        TableColumn bands =
            TableColumn.Categories("Band", cars.Select(car => $"band {(int)(car.Price / 40) % Classes}"));
        var table = new Table([.. Table.From(cars).Columns.SkipLast(1), bands]);
        Classifier model = table.Classify("Band", new() { Effort = Effort.Quick, Centers = 64 });
        double[][] rows = CompactRows(model.Bind<Car>(), problem);
        Form form = Each(problem, row => model.Predict(new CompactRow(rows[row])));
        return form with { Choices = () => $"{model.Centers} centers" };
    }

    private static Regressor Priced() =>
        Table.From(Cars(TrainingRows, seed: 1)).Regress(nameof(Car.Price), new() { Effort = Effort.Quick });

    private static Car[] Requests(Problem problem) => Cars(problem.ScoredCount, seed: 2);

    private static byte[][] Bodies(Problem problem) =>
        Array.ConvertAll(Requests(problem), car => JsonSerializer.SerializeToUtf8Bytes(car, CarJson.Default.Car));

    private static double[][] CompactRows(BoundModel<Car> model, Problem problem)
    {
        double[] Encoded(Car car)
        {
            double[] row = new double[model.Columns.Count];
            model.Encode(car, row);
            return row;
        }

        return Array.ConvertAll(Requests(problem), Encoded);
    }

    private static Form Each(Problem problem, Func<int, double> answer)
    {
        double[] answers = new double[problem.ScoredCount];
        void Run()
        {
            for (int row = 0; row < answers.Length; row++)
                answers[row] = answer(row);
        }

        return new(Run, () => answers);
    }

    private static Car[] Cars(int count, int seed)
    {
        var random = new Random(seed);
        Car Next(int number)
        {
            int make = random.Next(30), fuel = random.Next(4), body = random.Next(8), doors = random.Next(2, 6);
            double km = random.Next(250_000), age = random.Next(200) / 10.0, power = random.Next(50, 300);
            double price = (100 + 7 * make + power) * Math.Exp(-km / 2e5 - age / 20) + 20 * fuel + 3 * body * doors;
            double? knownPower = number % 10 == 0 ? null : power;
            return new(km, age, knownPower, doors, $"make {make}", $"fuel {fuel}", $"body {body}", Math.Round(price));
        }

        return [.. Enumerable.Range(0, count).Select(Next)];
    }

    internal sealed record Car(
        double Km, double Age, double? Power, int Doors, string Make, string Fuel, string Body, double Price);

    [JsonSerializable(typeof(Car))]
    private sealed partial class CarJson : JsonSerializerContext;
}
