using System.Globalization;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Runs;

/// <summary>What every reader says when its log, feed or export stops before the run's end.</summary>
internal static class UnfinishedRun
{
    public static string Warning(string origin, Settings settings, double reachedGps, long triggers, long unreadableBytes = 0)
    {
        double startGps = settings.ToGps(settings.Share?.Range.Start ?? 0);
        reachedGps = Math.Max(startGps, reachedGps);
        string reached = Durations.Rounded(reachedGps - startGps);
        long? plannedSamples = settings.Share?.Range.Length ?? settings.DurationSamples;
        string planned = plannedSamples is { } samples ? $" of its {Durations.Rounded(SampleClock.ToSeconds(samples))}" : "";
        string rest = unreadableBytes > 0 ? $" The last {unreadableBytes} bytes are no whole frame." : "";
        return string.Create(
            CultureInfo.InvariantCulture,
            $"The run did not end in {origin}, which stops at GPS {Numbers.Exact(reachedGps)}, with {reached}{planned} and "
                + $"{triggers} triggers.{rest} If the run is still going, that is as it should be. If not, it was killed or the "
                + $"rest was lost.");
    }
}
