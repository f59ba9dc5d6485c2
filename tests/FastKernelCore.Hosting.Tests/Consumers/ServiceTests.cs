using System.Net;
using System.Net.Http.Json;

namespace FastKernelCore.Hosting.Tests;

/// <summary>Drives tests/consumers/ScoringService, in a process of its own, over loopback.</summary>
public class ServiceTests : InFolder
{
    /// <summary>Each fourth file is bad, which leaves 100 retrained models.</summary>
    private const int Swaps = 133, Clients = 4, Features = 10;

    private static readonly Dictionary<string, object> Fields = new(
    [
        .. Fitted.Rows(1, Features, seed: 0).Values.ToArray()
            .Select((x, j) => new KeyValuePair<string, object>($"x{j}", x)),
        new("make", "make 3"),
    ]);

    [Fact]
    public async Task Under_load_every_answer_is_the_old_model_s_or_the_new_one_s()
    {
        Classifier old = Version(0);
        old.Save(ModelPath);
        using Child service = Start();
        using HttpClient client = await Connect(service);
        for (int swap = 1; swap <= Swaps; swap++)
        {
            Classifier next = Version(swap);
            bool corrupt = swap % 4 == 2;
            Answer before = Expected(old);
            Answer after = corrupt ? before : Expected(next);
            Assert.NotEqual(before.Scores, Expected(next).Scores);
            async Task<bool> HasSwapped() => (await Ask(client)).Is(after)
                && await client.GetStringAsync("/health") == (corrupt ? "Degraded" : "Healthy");

            // The clients ask without a pause from before the file changes until the service has dealt with it.
            using var swapped = new CancellationTokenSource();
            var clients = Enumerable.Range(0, Clients).Select(_ => AskUntil(client, swapped.Token)).ToArray();
            Replace(next, swap, corrupt);
            await Until(HasSwapped);
            await swapped.CancelAsync();

            // Once a client has seen the new model, it never sees the old one again.
            foreach (List<Answer> answers in await Task.WhenAll(clients))
            {
                Assert.All(answers.SkipWhile(answer => answer.Is(before)), answer => Assert.True(answer.Is(after)));
                Assert.True(answers[^1].Is(after));
            }
            if (!corrupt)
                old = next;
        }
    }

    [Fact]
    public async Task A_bad_record_gets_400_with_its_cause()
    {
        Fitted.Classifier(1, features: 2).Save(ModelPath);
        using Child service = Start();
        using HttpClient client = await Connect(service);
        (string, string)[] records =
        [
            ("""{"x0":1}""", "x1"), ("""{"x0":1e999,"x1":1}""", "finite"), ("{", "malformed"),
            ("""{"x0":1,"x1":1}""" + new string(' ', 70_000), "limit"),
        ];
        foreach ((string json, string cause) in records)
        {
            using var body = new StringContent(json, null, "application/json");
            using HttpResponseMessage response = await client.PostAsync("/predict", body);
            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
            Assert.Contains(cause, await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
        }
    }

    /// <summary>
    /// Its levels differ from the last one's in number and order, and the requests' own comes and goes.
    /// </summary>
    private static Classifier Version(int seed)
    {
        string[] makes = [.. Enumerable.Range(seed % 5, 2 + seed % 3).Select(make => $"make {make}")];
        return Fitted.Classifier(seed, Features + makes.Length, centers: 200).WithSchema(new Schema(
        [
            .. Enumerable.Range(0, Features).Select(j => SchemaColumn.Numeric($"x{j}")),
            SchemaColumn.Text("make", makes, new double[makes.Length]),
        ]));
    }

    private static Answer Expected(Classifier model)
    {
        double[] row = new double[model.Features], scores = new double[2];
        model.Schema!.Encode(Fields, row);
        model.Scores(row, scores);
        return new Answer(model.PredictName(row), scores);
    }

    private static async Task<HttpClient> Connect(Child service)
    {
        var address = new Uri(await service.After("Now listening on: "));
        Assert.Equal("127.0.0.1", address.Host);
        service.DiscardOutput();
        var handler = new SocketsHttpHandler { UseProxy = false };
        return new HttpClient(handler) { BaseAddress = address, Timeout = TimeSpan.FromSeconds(30) };
    }

    private static async Task<Answer> Ask(HttpClient client)
    {
        using HttpResponseMessage response = await client.PostAsJsonAsync("/predict", Fields);
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Answer>())!;
    }

    /// <summary>The last answer is to a request that was sent after the end.</summary>
    private static async Task<List<Answer>> AskUntil(HttpClient client, CancellationToken end)
    {
        List<Answer> answers = [];
        while (!end.IsCancellationRequested)
            answers.Add(await Ask(client));
        answers.Add(await Ask(client));
        return answers;
    }

    private Child Start() =>
        new("ScoringService", "--urls", "http://127.0.0.1:0", "--model", ModelPath, "--poll", "00:00:00.002");

    private void Replace(Classifier model, int swap, bool corrupt)
    {
        byte[] file = model.Bytes();
        if (corrupt)
        {
            byte[] otherColumns = Fitted.Classifier(swap, prefix: "y").Bytes();
            byte[][] faults = [file[..(file.Length / 2)], [.. file[..^1], (byte)(file[^1] ^ 1)], otherColumns];
            RenameIntoPlace(faults[swap % 3]);
        }
        else if (swap % 4 == 0)
        {
            // In place, so that the service can meet it half written.
            using var stream = new FileStream(ModelPath, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
            model.Save(stream);
        }
        else
        {
            model.Save(ModelPath);
        }
    }

    private sealed record Answer(string Label, double[] Scores)
    {
        public bool Is(Answer other) => Label == other.Label && Scores.SequenceEqual(other.Scores);
    }
}
