using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;

namespace PehStream.Formats.Catalogs;

/// <summary>Settles the settings by which a table is fitted: those in its marks, if it has any, under the user's own.</summary>
internal static class TableSettings
{
    private const string Threshold = "search.threshold";

    /// <summary>A configuration file has these for its run, and they mean nothing to a fit.</summary>
    private static readonly string[] RunKeys =
        [SettingKeys.Duration, SettingKeys.StartGps, SettingKeys.Speed, SettingKeys.TrackWallClock, "detector.noise_curve"];

    public static Settings For(TableOptions options, Settings defaults, TableMarks? marks, List<string> notes)
    {
        foreach (Assignment assignment in options.Assignments)
        {
            if (assignment is { Origin: Assignment.FromOverrides, Key: SettingKeys.Duration or SettingKeys.StartGps })
            {
                throw new InputException(
                    $"`Overrides` {assignment.Key} does not set the live time of a table. "
                        + "Give `DurationSeconds`, `StartGps` or `SegmentFiles`.");
            }
        }

        Settings settings = SettingsResolver.Apply(marks?.Settings ?? defaults, options.Assignments);
        if (marks is not null)
        {
            Compare(marks.Settings, settings, notes);
        }

        return settings;
    }

    /// <summary>
    /// The model is the user's to choose. How the triggers were found is a fact, though a fit may use only the louder.
    /// </summary>
    private static void Compare(Settings marked, Settings settings, List<string> notes)
    {
        // A network's background is that of its own threshold.
        bool raisesThreshold = settings.Search.ThresholdSnr > marked.Search.ThresholdSnr && !marked.IsNetwork;
        foreach ((string key, string was, string asked) in SettingsJson.Differences(marked, settings))
        {
            bool isFact = key.StartsWith("search.", StringComparison.Ordinal) || key == NetworkKeys.Detectors;
            if (isFact && !(key == Threshold && raisesThreshold))
            {
                throw new InputException(
                    $"The table's marks say that {key} is {was}, but {asked} was asked for. "
                        + "A fit needs the search that made the triggers, so leave that out.");
            }

            if (!RunKeys.Contains(key))
            {
                notes.Add($"As asked, {key} is {asked}, where the marks have {was}.");
            }
        }
    }
}
