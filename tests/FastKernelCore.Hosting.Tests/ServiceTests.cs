using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using Xunit.Abstractions;

namespace FastKernelCore.Hosting.Tests;

/// <summary>Drives tests/consumers/ScoringService, in a process of its own, over loopback.</summary>
public class ServiceTests(ITestOutputHelper output) : InFolder
{
    /// <summary>Each fourth file is bad, which leaves 100 retrained models.</summary>
    private const int Swaps = 133, Clients = 4, RequestsPerSwap = 40, Features = 10;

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
        List<double> times = [];
        int overlapped = 0;
        for (int swap = 1; swap <= Swaps; swap++)
        {
            Classifier next = Version(swap);
            bool corrupt = swap % 4 == 2;
            Answer before = Expected(old), after = corrupt ? before : Expected(next);
            Assert.NotEqual(before.Scores, Expected(next).Scores);

            var load = Task.WhenAll(Enumerable.Range(0, Clients).Select(_ => Task.Run(() => Ask(client, RequestsPerSwap))));
            Replace(next, swap, corrupt);
            await Until(async () => (await Ask(client, 1))[0].Answer.Is(after)
                && await client.GetStringAsync("/health") == (corrupt ? "Degraded" : "Healthy"));

            foreach (List<(Answer Answer, double Milliseconds)> replies in await load)
            {
                // Once a client has seen the new model, it never sees the old one again.
                Assert.All(replies.SkipWhile(reply => reply.Answer.Is(before)), reply => Assert.True(reply.Answer.Is(after)));
                overlapped += !corrupt && replies[0].Answer.Is(before) && replies[^1].Answer.Is(after) ? 1 : 0;
                times.AddRange(replies.Select(reply => reply.Milliseconds));
            }
            old = corrupt ? old : next;
        }

        Assert.True(overlapped > 0, "No swap happened under load.");
        times.Sort();
        double At(double share) => times[(int)(share * times.Count)];
        output.WriteLine(FormattableString.Invariant(
            $"{times.Count} requests: p50 {At(0.5):F2}, p99 {At(0.99):F2}, p99.9 {At(0.999):F2} ms"));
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
        return new HttpClient(
            new SocketsHttpHandler { UseProxy = false })
        { BaseAddress = address, Timeout = TimeSpan.FromSeconds(30) };
    }

    private static async Task<List<(Answer Answer, double Milliseconds)>> Ask(HttpClient client, int count)
    {
        List<(Answer, double)> replies = [];
        while (replies.Count < count)
        {
            long start = Stopwatch.GetTimestamp();
            using HttpResponseMessage response = await client.PostAsJsonAsync("/predict", Fields);
            Answer? answer = await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Answer>();
            replies.Add((answer!, Stopwatch.GetElapsedTime(start).TotalMilliseconds));
        }
        return replies;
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
