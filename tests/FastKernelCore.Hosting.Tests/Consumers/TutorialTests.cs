using System.Net.Http.Json;
using System.Text.RegularExpressions;
using FastKernelCore.Data;

namespace FastKernelCore.Hosting.Tests;

/// <summary>Sends the tutorial's own request to tests/consumers/Tutorial, over loopback.</summary>
public partial class TutorialTests : InFolder
{
    [Fact]
    public async Task The_service_answers_the_request_as_the_model_answers_the_first_test_row()
    {
        Regressor model = Cars("train").Regress("price", new() { Effort = Effort.Quick });
        model.Save(ModelPath);
        using var service = new Child("Tutorial", "--urls", "http://127.0.0.1:0", "--model", ModelPath);
        var address = new Uri(await service.After("Now listening on: "));
        service.DiscardOutput();

        string page = await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "tutorial.md"));
        using var request = new StringContent(CurlData().Match(page).Groups["json"].Value, null, "application/json");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        using HttpResponseMessage response = await client.PostAsync("/price", request);
        Answer answer = (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Answer>())!;

        FastKernelCore.Table test = Cars("test");
        Assert.Equal(model.Predict(test)[0], answer.Price);
        Assert.InRange(test["price"].GetNumber(0), answer.Lower, answer.Upper);
        Assert.Equal(["registered", "power"], answer.Reasons.Select(reason => reason.Column));
        Assert.All(answer.Reasons, reason => Assert.True(reason.Effect < -1000));
    }

    /// <summary>The fuel is worth little beside the age, so its gate can shut in a student's first steps.</summary>
    [Fact]
    public void Every_column_of_the_cars_has_an_effect_whatever_the_seed()
    {
        FastKernelCore.Table train = Cars("train");
        Assert.All(Enumerable.Range(0, 10), seed =>
        {
            Regressor model = train.Regress("price", new() { Effort = Effort.Quick, Seed = seed });
            double[] effects = new double[model.Columns.Count];
            model.Explain(new CompactRow(new double[effects.Length]), effects);
            Assert.DoesNotContain(0, effects);
        });
    }

    private static FastKernelCore.Table Cars(string part) =>
        TableFile.Read(Path.Combine(AppContext.BaseDirectory, $"cars.{part}.csv"));

    [GeneratedRegex("-d '(?<json>{.*})'")]
    private static partial Regex CurlData();

    private sealed record Reason(string Column, double Effect);

    private sealed record Answer(double Price, double Lower, double Upper, Reason[] Reasons);
}
