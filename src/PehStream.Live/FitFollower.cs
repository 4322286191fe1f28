using System.Diagnostics;
using PehStream.Core.Results;
using PehStream.Formats.Feeds;
using PehStream.Formats.Text;
using PehStream.Inference;
using PehStream.Live.Http;
using PehStream.Pipeline;
using PehStream.Pipeline.Feeds;

namespace PehStream.Live;

/// <summary>A downstream fitter: refits a feed as it grows, and serves the estimates as metrics.</summary>
/// <param name="origin">The feed, for messages.</param>
/// <param name="options">What to estimate.</param>
/// <param name="fitter">It keeps the search's response from one fit to the next.</param>
/// <param name="notify">Told where the estimates are served.</param>
/// <param name="report">Given a fit whenever the live time has grown noticeably.</param>
internal sealed class FitFollower(
    string origin, FitOptions options, RateFitter fitter, Action<string> notify, Action<FitResult> report)
{
    /// <summary>
    /// A refit waits for this many times as long as the last took, so that years of triggers cannot hog a core.
    /// </summary>
    private const int RestFactor = 10;

    /// <summary>A fit is reported whenever the live time has grown by this factor.</summary>
    private const double ReportGrowth = 1.1;

    private static readonly TimeSpan ShortestRest = TimeSpan.FromMilliseconds(500);

    private readonly FeedCollector _collector = new(origin);
    private readonly FitMonitor _monitor = new();
    private readonly Lock _gate = new();
    private bool _hasNews;
    private double _reportedSeconds;

    /// <summary>Everything that the feed carried until it ended, or until a stop.</summary>
    public async Task<Observation> FollowAsync(
        Func<Action<FeedMessage>, CancellationToken, Task> readFeed, ListenAddress? address, CancellationToken stop)
    {
        await using HttpServer? server = address is null
            ? null
            : await HttpServer.StartAsync(address, _monitor.Routes, notify);
        notify($"Following {origin}{(server is null ? "" : $"; the estimates are at {server.Url}/metrics")}");
        Task reading = Task.Run(() => readFeed(Take, stop), CancellationToken.None);
        TimeSpan rest = ShortestRest;
        while (!await reading.EndsWithinAsync(rest, CancellationToken.None))
        {
            TimeSpan earnedRest = RestFactor * Refit();
            rest = earnedRest > ShortestRest ? earnedRest : ShortestRest;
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
            _hasNews |= message is FeedMessage.LiveMark;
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

            observation = _collector.Snapshot(expectsMore: true);
            _hasNews = false;
        }

        bool wasReady = fitter.FitterFor(observation.Settings).HasMeasured;
        long started = Stopwatch.GetTimestamp();
        FitResult result = fitter.FitOfRun(observation, options with { FitsKappa = false }).Details;
        double seconds = observation.LiveTime.Seconds;

        _monitor.Update(seconds, result.Events, result.Warnings.Count, result.Estimates.ConvertAll(each =>
            (Names.Of(each.Method), Names.Of(each.Model), new RateEstimate(seconds, each.R0.Median, each.R0.Low, each.R0.High))));
        if (seconds > ReportGrowth * _reportedSeconds)
        {
            _reportedSeconds = seconds;
            report(result);
        }

        return wasReady ? Stopwatch.GetElapsedTime(started) : TimeSpan.Zero;
    }
}
