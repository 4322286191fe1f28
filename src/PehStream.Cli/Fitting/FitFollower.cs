using System.Diagnostics;
using PehStream.Cli.Output;
using PehStream.Core.Results;
using PehStream.Formats.Feeds;
using PehStream.Formats.Text;
using PehStream.Formats.Time;
using PehStream.Inference;
using PehStream.Live;
using PehStream.Live.Http;
using PehStream.Pipeline.Feeds;

namespace PehStream.Cli.Fitting;

/// <summary>A downstream fitter: refits a feed as it grows, and serves the estimates as metrics.</summary>
internal sealed class FitFollower(string origin, FitRequest request, int threads)
{
    /// <summary>
    /// A refit waits for this many times as long as the last took, so that years of triggers cannot hog a core.
    /// </summary>
    private const int RestFactor = 10;

    /// <summary>A line is printed whenever the live time has grown by this factor.</summary>
    private const double LineGrowth = 1.1;

    private static readonly TimeSpan ShortestRest = TimeSpan.FromMilliseconds(500);

    private readonly FeedCollector _collector = new(origin);
    private readonly FitMonitor _monitor = new();
    private readonly Lock _gate = new();
    private bool _hasNews;
    private double _printedSeconds;

    public Fitter? Fitter { get; private set; }

    /// <summary>Everything that the feed carried until it ended, or until a stop.</summary>
    public async Task<Observation> FollowAsync(
        Func<Action<FeedMessage>, CancellationToken, Task> readFeed, ListenAddress? address, CancellationToken stop)
    {
        await using HttpServer? server = address is null
            ? null
            : await HttpServer.StartAsync(address, _monitor.Routes, Terminal.Notice);
        Terminal.Notice($"Following {origin}{(server is null ? "" : $"; the estimates are at {server.Url}/metrics")}");
        Task reading = Task.Run(() => readFeed(Take, stop), CancellationToken.None);
        for (TimeSpan rest = ShortestRest; await Task.WhenAny(reading, Task.Delay(rest, CancellationToken.None)) != reading;)
        {
            rest = TimeSpan.FromTicks(Math.Max(ShortestRest.Ticks, RestFactor * Refit().Ticks));
        }

        try
        {
            await reading;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && _collector.Description is not null)
        {
            // The answer so far is still an answer.
        }

        return _collector.Snapshot();
    }

    private void Take(FeedMessage message)
    {
        lock (_gate)
        {
            _collector.Add(message);
            _hasNews |= message is FeedMessage.Live;
        }
    }

    /// <summary>Returns the time that the fit took, without that of measuring the response once.</summary>
    private TimeSpan Refit()
    {
        Observation observation;
        lock (_gate)
        {
            // A stream that has lost its start brings the description later.
            if (!_hasNews || _collector.Description is null)
            {
                return TimeSpan.Zero;
            }

            (observation, _hasNews) = (_collector.Snapshot(expectsMore: true), false);
        }

        Fitter ??= new Fitter(observation.Settings, threads);
        bool wasReady = Fitter.HasResponse;
        long started = Stopwatch.GetTimestamp();
        FitResult result = Fitter.Fit(observation, request with { FitsKappa = false });
        double seconds = observation.Live.Seconds;

        _monitor.Update(seconds, result.Events, result.Warnings.Count, result.Estimates.ConvertAll(each =>
            (Names.Of(each.Method), Names.Of(each.Model), new RateEstimate(seconds, each.R0.Median, each.R0.Low, each.R0.High))));
        if (seconds > LineGrowth * _printedSeconds)
        {
            _printedSeconds = seconds;
            string estimate = result.Best is { } best
                ? $"r0 {FitTables.WithInterval(best)} by {Names.Of(best.Method)}"
                : result.Skipped.Select(each => each.Reason).FirstOrDefault() ?? "no r0 from this input";
            Terminal.Notice($"{Durations.Rounded(seconds)}, {result.Events:N0} events: {estimate}");
            foreach (string warning in result.Warnings)
            {
                Terminal.Notice($"Warning: {warning}");
            }
        }

        return wasReady ? Stopwatch.GetElapsedTime(started) : TimeSpan.Zero;
    }
}
