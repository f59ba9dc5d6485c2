using System.Globalization;
using Xunit.Abstractions;

namespace FastKernelCore.Onnx.Tests;

/// <summary>
/// A real fit with a log link, two date columns and a trend, scored far beyond its last day by every other reader.
/// </summary>
public class TrendTests(ITestOutputHelper output)
{
    private const int TrainingRows = 400, LaterRows = 200;

    /// <summary>The library sums in single precision, and the others in double.</summary>
    private const double Tolerance = 2e-5;

    private static readonly Table Sales = Draw(TrainingRows + LaterRows);

    private static readonly Lazy<Regressor> Fitted = new(() => Sales.Gather([.. Enumerable.Range(0, TrainingRows)])
        .Regress("sales", new() { Effort = Effort.Quick, Loss = Loss.Gamma, Time = "day" }));

    private static Regressor Model => Fitted.Value;

    private static Dataset Data => Dataset.ToScore(Model.Schema!, Sales, warnings: []);

    [Fact]
    public void The_model_has_a_log_link_a_cycle_and_a_trend_that_goes_on()
    {
        double[] predictions = Model.Predict(Sales);

        Assert.True(Model.Response!.IsLog);
        var map = (ColumnMap)Model.Pipeline.Map;
        Assert.Contains(map.Columns, column => column is CurveVectors { Cycle.Period: > 0 });

        // Sales grow by 0.3% a day, so by 35% in a hundred days.
        Assert.InRange(predictions[^100..].Average() / predictions[^200..^100].Average(), 1.2, 1.5);
    }

    [Fact]
    public void Both_forms_of_ONNX_agree()
    {
        using var byFeatures = new Exported(Model, OnnxInput.Features);
        using var byColumns = new Exported(Model, OnnxInput.Columns);
        IEnumerable<int> rows = Enumerable.Range(0, Sales.Count);
        Array ValuesOf(TableColumn column) => column.Kind == ColumnKind.Category
            ? rows.Select(row => column.GetText(row) ?? "").ToArray()
            : rows.Select(row => column.GetNumber(row)).ToArray();
        Array[] columns = [.. Model.Columns.Select(name => ValuesOf(Sales[name]))];

        AssertAgrees("ONNX by features", Model.Predict(Sales), byFeatures.Run<double>("prediction", Data.ToRows()));
        AssertAgrees("ONNX by columns", Model.Predict(Sales), byColumns.Run<double>("prediction", columns));
    }

    [CompilerTheory]
    [InlineData(CompilerTheoryAttribute.C)]
    public void C_agrees(string compiler)
    {
        using var compiled = new Compiled(Model, compiler);
        Rows rows = Data.ToCompactRows();
        double[] found = [.. Enumerable.Range(0, rows.Count).Select(row => compiled.Predict(rows[row].ToArray())[0])];
        AssertAgrees("C", Model.Predict(Sales), found);
    }

    [PythonFact]
    public void The_Python_reader_agrees()
    {
        Rows rows = Data.ToRows();
        AssertAgrees("Python", Model.Predict(Sales), PythonReader.Run(Model, rows));
        AssertAgrees("Python's quantile", Model.Quantiles(Sales, 0.9), PythonReader.Run(Model, rows, "0.9"));
    }

    /// <summary>
    /// One row a day. Sales grow, peak on Saturdays, and fall with the hour of an order. Some cells are gaps.
    /// </summary>
    private static Table Draw(int count)
    {
        var random = new Random(1);
        T[] Each<T>(Func<int, T> value) => [.. Enumerable.Range(0, count).Select(value)];

        DateOnly[] days = Each(row => new DateOnly(2022, 1, 1).AddDays(row));
        DateTime[] orders = Each(_ => new DateTime(2021, 3, 1).AddHours(random.Next(24 * 60)));
        double[] prices = Generate.Normal(count, seed: 2);
        double[] noise = Generate.Normal(count, seed: 3, scale: 0.05);
        double LogSales(int row)
        {
            double saturday = days[row].DayOfWeek == DayOfWeek.Saturday ? 0.5 : 0;
            return 4 + 0.003 * row + saturday - 0.01 * orders[row].Hour - 0.1 * prices[row] + 0.2 * (row % 3);
        }

        return new Table(
            TableColumn.Times("day", days),
            TableColumn.Times("ordered", Each(row => row % 23 == 0 ? null : (DateTime?)orders[row])),
            TableColumn.Numbers("price", Each(row => row % 17 == 0 ? double.NaN : prices[row])),
            TableColumn.Categories("shop", Each(row => row % 29 == 0 ? null : $"shop {row % 3}")),
            TableColumn.Numbers("sales", Each(row => Math.Exp(LogSales(row) + noise[row]))));
    }

    private void AssertAgrees(string reader, double[] expected, double[] found)
    {
        Assert.Equal(expected.Length, found.Length);
        double[] differences = [.. expected.Zip(found, (own, other) => Math.Abs(other / own - 1))];
        output.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{reader}: within {differences.Max():G2}"));
        Assert.All(differences, difference => Assert.InRange(difference, 0, Tolerance));
    }
}
