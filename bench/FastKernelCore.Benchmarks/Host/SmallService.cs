using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace FastKernelCore.Benchmarks;

/// <summary>
/// Scores rows over a loopback socket, on the thread pool as a web server does; and a client that times it.
/// </summary>
internal sealed class SmallService : IDisposable
{
    private const int RowsPerRequest = 16;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(2);

    private readonly TcpClient _client = new() { NoDelay = true };
    private readonly byte[] _request;
    private readonly Task _serving;

    public SmallService(Classifier model, Rows rows)
    {
        _request = MemoryMarshal.AsBytes(rows.Slice(0, RowsPerRequest).Values.Span).ToArray();
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        _client.Connect((IPEndPoint)listener.LocalEndpoint);
        _serving = Serve(listener.AcceptTcpClient(), model, _request.Length);
    }

    /// <summary>
    /// Each request's seconds. A late answer also counts against the requests that were due meanwhile.
    /// </summary>
    public List<double> Time(TimeSpan duration)
    {
        List<double> times = [];
        NetworkStream stream = _client.GetStream();
        byte[] answer = new byte[RowsPerRequest * sizeof(int)];
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < duration)
        {
            Thread.Sleep(Interval);
            long start = Stopwatch.GetTimestamp();
            stream.Write(_request);
            stream.ReadExactly(answer);
            TimeSpan taken = Stopwatch.GetElapsedTime(start);
            for (; taken > TimeSpan.Zero; taken -= Interval)
                times.Add(taken.TotalSeconds);
        }
        return times;
    }

    public void Dispose()
    {
        _client.Dispose();
        _serving.Wait();
    }

    private static async Task Serve(TcpClient connection, Classifier model, int requestBytes)
    {
        using (connection)
        {
            connection.NoDelay = true;
            NetworkStream stream = connection.GetStream();
            byte[] request = new byte[requestBytes];
            while (await stream.ReadAtLeastAsync(request, requestBytes, throwOnEndOfStream: false) == requestBytes)
            {
                double[] values = MemoryMarshal.Cast<byte, double>(request).ToArray();
                int[] labels = model.Predict(new Rows(values, model.Features));
                await stream.WriteAsync(MemoryMarshal.AsBytes(labels.AsSpan()).ToArray());
            }
        }
    }
}
