using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Formats.Strain;

/// <summary>
/// Tells the user which kind of flag took some of a detector's strain away, once the reading is past it. Several readers may
/// share one, and each time is still told once.
/// </summary>
internal sealed class FlagNotices(Settings settings, string ifo, Action<string> notify)
{
    /// <summary>For each kind, so that flags of quality cannot crowd out an injection.</summary>
    public const int MaxNotices = 10;

    private readonly Lock _lock = new();
    private readonly Dictionary<MaskFlag, Progress> _byFlag = [];

    /// <summary>A resumed run reads strain before this again, but only for its noise.</summary>
    public double FromGps { get; set; } = settings.StartGps;

    private double UntilGps => settings.ToGps(settings.Share?.Range.End ?? settings.DurationSamples ?? double.PositiveInfinity);

    public void Add(MaskFlag flag, Segment flagged)
    {
        lock (_lock)
        {
            _byFlag.TryAdd(flag, new Progress());
            Progress progress = _byFlag[flag];
            double startGps = Math.Max(flagged.StartGps, Math.Max(FromGps, progress.SeenGps));
            double endGps = Math.Min(flagged.EndGps, UntilGps);
            if (endGps - startGps < StoredSeries.SameTimeSeconds)
            {
                return;
            }

            ReportIfOver(flag, progress, startGps);
            progress.OpenedGps ??= startGps;
            progress.SeenGps = endGps;
        }
    }

    public void ReadUpTo(double gps)
    {
        lock (_lock)
        {
            foreach ((MaskFlag flag, Progress progress) in _byFlag)
            {
                ReportIfOver(flag, progress, gps);
            }
        }
    }

    private void ReportIfOver(MaskFlag flag, Progress progress, double readGps)
    {
        // Files and the timeline round their starts differently, by less than a sample.
        if (progress.OpenedGps is not { } startGps || readGps < progress.SeenGps + SampleClock.ToSeconds(1))
        {
            return;
        }

        progress.OpenedGps = null;
        if (progress.Notices == MaxNotices)
        {
            return;
        }

        progress.Notices++;
        (string cause, string masks) =
            flag == MaskFlag.Injection ? ("a hardware injection", "quality") : ("bad data quality", "none");
        string more = progress.Notices == MaxNotices ? " Further flags of this kind are not listed." : "";
        notify(
            $"{ifo} is flagged for {cause} from GPS {startGps:0.##} to {progress.SeenGps:0.##}, so that strain is not searched. "
                + $"A run with `Masks` {masks} would search it.{more}");
    }

    private sealed class Progress
    {
        /// <summary>The start of the flagged time that is still to be told.</summary>
        public double? OpenedGps { get; set; }

        /// <summary>The end of the latest flagged time.</summary>
        public double SeenGps { get; set; }

        public int Notices { get; set; }
    }
}
