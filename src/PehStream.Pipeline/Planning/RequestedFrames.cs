using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;
using PehStream.Formats.Time;

namespace PehStream.Pipeline.Planning;

/// <summary>The frames that a run's options ask for, and the clock that they need.</summary>
internal static class RequestedFrames
{
    /// <summary>A stream that starts this close to the present is meant to be live, and one further off is a replay.</summary>
    private const double LiveSeconds = 600;

    /// <summary>Time to start up in, so that the first frame is as punctual as the rest.</summary>
    private const int HeadStartSeconds = 2;

    /// <summary>Whatever the options leave out stays as it is in the given settings.</summary>
    public static FrameSettings? Over(FrameSettings? frames, RunOptions options)
    {
        Limits.FrameSeconds.Check(nameof(options.FrameSeconds), options.FrameSeconds);
        Limits.KeptFrames.Check(nameof(options.KeepFrames), options.KeepFrames);
        Limits.CheckDefined(nameof(options.FrameFormat), options.FrameFormat.GetValueOrDefault());
        if (options.FramesFolder is not null)
        {
            string folder = Path.TrimEndingDirectorySeparator(RequestedInput.FullPath(options.FramesFolder));
            frames = frames is null ? new FrameSettings(folder) : frames with { Folder = folder };
        }

        if (frames is null)
        {
            return options is { FrameFormat: null, FrameSeconds: null, KeepFrames: null }
                ? null
                : throw new InputException("`FrameFormat`, `FrameSeconds` and `KeepFrames` need `FramesFolder`.");
        }

        return frames with
        {
            Format = options.FrameFormat ?? frames.Format,
            Seconds = options.FrameSeconds ?? frames.Seconds,
            Kept = options.KeepFrames ?? frames.Kept,
        };
    }

    /// <summary>Paced frames start at the present, and in real time they keep to the GPS clock, unless told otherwise.</summary>
    public static Settings OnTheClock(Settings settings, List<Assignment> assignments, TimeProvider time)
    {
        if (settings.Frames is null || !double.IsFinite(settings.Speed))
        {
            return settings;
        }

        double nowGps = GpsTime.FromUtc(time.GetUtcNow().UtcDateTime);
        if (assignments.FindLast(each => each.Key == SettingKeys.StartGps) is null or { Value: SettingsResolver.Now })
        {
            settings = settings with { StartGps = Math.Floor(nowGps) + HeadStartSeconds };
        }

        bool isLive = settings.Speed == 1 && Math.Abs(settings.StartGps - nowGps) < LiveSeconds;
        bool isChosen = assignments.Exists(each => each.Key == SettingKeys.TrackWallClock);
        return isChosen ? settings : settings with { TracksWallClock = isLive };
    }

    public static void Check(Settings settings)
    {
        if (settings.Frames is null)
        {
            return;
        }

        if (settings.Input.Follows)
        {
            throw new InputException("A run cannot both `Follow` frames and write them to a `FramesFolder`.");
        }

        double endGps = settings.ToGps(settings.DurationSamples ?? 0);
        if (!double.IsInteger(settings.StartGps) || endGps > uint.MaxValue)
        {
            throw new InputException(
                $"Frames start on a whole GPS second and end by GPS {uint.MaxValue}, "
                    + $"but this run goes from {settings.StartGps} to {endGps}.");
        }
    }
}
