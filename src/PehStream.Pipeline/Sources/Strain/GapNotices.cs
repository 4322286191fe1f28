using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Formats.Time;

namespace PehStream.Pipeline.Sources.Strain;

/// <summary>Tells the user of each stretch of strain that could not be searched, once it is over.</summary>
/// <param name="settings">The run's settings.</param>
/// <param name="ifo">The detector.</param>
/// <param name="runInSamples">The gap at the start of any strain, which is not worth a notice.</param>
/// <param name="notify">Told of each gap.</param>
internal sealed class GapNotices(Settings settings, string ifo, long runInSamples, Action<string> notify)
{
    /// <summary>Where the last live data ended.</summary>
    private long? _liveEnd;

    /// <summary>Takes the searched channels of one detector, in order.</summary>
    public void Add(DetectorChannel channel)
    {
        Batch batch = channel.Batch;
        _liveEnd ??= batch.Range.Start;
        foreach (SampleRange live in channel.LiveRanges)
        {
            SampleRange part = live.Intersect(batch.Range);
            if (!part.IsEmpty)
            {
                Report(new SampleRange(_liveEnd.Value, part.Start));
                _liveEnd = part.End;
            }
        }

        if (batch.IsLast || batch.Range.End == settings.Share?.StopSample)
        {
            Report(new SampleRange(_liveEnd.Value, batch.Range.End));
        }
    }

    private void Report(SampleRange gap)
    {
        if (gap.IsEmpty || gap.End <= runInSamples)
        {
            return;
        }

        string length = Durations.Rounded(SampleClock.ToSeconds(gap.Length));
        string whose = settings.IsNetwork ? $"{ifo}: " : "";
        notify(
            $"{whose}A gap from GPS {settings.ToGps(gap.Start):F2} to {settings.ToGps(gap.End):F2} "
                + $"({length} with the filter's reach) is left out of the live time: "
                + "the strain there is missing, NaN, flagged, flat, far too loud, or too short to measure its noise.");
    }
}
