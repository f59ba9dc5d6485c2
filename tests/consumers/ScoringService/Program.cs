using System.Buffers;
using System.IO.Pipelines;
using FastKernelCore;
using FastKernelCore.Hosting;

const int MaxBytes = 64 << 10;
WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
builder.Services.AddBoundKernelModel(
    "main", builder.Configuration["model"] ?? "model.fkc",
    (Classifier model) => model.BindJson(new() { MaxBytes = MaxBytes }),
    builder.Configuration.GetValue<TimeSpan?>("poll"));

WebApplication app = builder.Build();
app.MapHealthChecks("/health");
app.MapPost("/predict", async (PipeReader request, [FromKeyedServices("main")] ServedBinding<JsonClassifier> served) =>
{
    ReadOnlySequence<byte> body = (await request.ReadAtLeastAsync(MaxBytes + 1)).Buffer; // to its end, or too far
    JsonClassifier bound = served.Current; // once, so that one model gives the whole answer
    double[] scores = new double[bound.Model.Labels.Count];
    try
    {
        bound.Scores(body.IsSingleSegment ? body.FirstSpan : body.ToArray(), scores);
        return Results.Ok(new { label = bound.Model.ClassNames[Array.IndexOf(scores, scores.Max())], scores });
    }
    catch (Exception error) when (error is ArgumentException or OverflowException)
    {
        return Results.Problem(error.Message, statusCode: StatusCodes.Status400BadRequest);
    }
    finally
    {
        request.AdvanceTo(body.End);
    }
});
app.Run();
