using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Search.Bank;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Strain;
using PehStream.Formats.Time;

namespace PehStream.Pipeline;

/// <summary>Settles what a run will do, new or resumed, before anything is written.</summary>
/// <param name="Folder">Where the run is kept.</param>
/// <param name="Description">What will be run.</param>
/// <param name="IsResumed">Whether the folder already holds it.</param>
internal sealed record RunPlan(RunFolder Folder, RunDescription Description, bool IsResumed)
{
    /// <summary>The keys that change no result, and so may change on a resume.</summary>
    private static readonly string[] FreeKeys = [SettingKeys.Duration, SettingKeys.Speed, SettingKeys.TrackWallClock];

    public Settings Settings => Description.Settings;

    public static RunPlan For(RunOptions options)
    {
        var folder = new RunFolder(options.Folder);
        if (!folder.HoldsRun)
        {
            Settings fresh = WithDigests(Checked(NewSettings(options), options));
            var description = RunDescription.New(options.NewFormatVersion, GaussianNoise.GeneratorName, fresh, options.Time);
            return new RunPlan(folder, description, IsResumed: false);
        }

        RunDescription stored = options.Resume ? folder.ReadDescription() : throw HoldsRun(folder);
        Settings settings = WithDigests(Checked(ResumedSettings(stored, options), options));
        if (stored.Settings.Input is { Kind: InputKind.Strain, FileDigests: [] })
        {
            options.OnNotice?.Invoke(
                "This run was stored without digests of its strain and template, so they cannot be checked. "
                    + "They are taken to be unchanged, and are checked from now on.");
        }

        return new RunPlan(folder, stored with { Settings = settings }, IsResumed: true);
    }

    public static InputException HoldsRun(RunFolder folder) =>
        new($"'{folder.Path}' already holds a run. Add `Resume` to carry it on, or choose another `Folder`.");

    private static Settings NewSettings(RunOptions options)
    {
        List<Assignment> assignments = options.Assignments();
        InputSettings input = options.Input.Over(new InputSettings());
        input = input with { Kind = options.Source is null ? InputFiles.KindOf(input.Files) : InputKind.Custom };
        var defaults = new Settings { Input = input };
        if (input.Kind != InputKind.Simulation)
        {
            defaults = defaults with { DurationSamples = null };
        }

        if (input.Kind != InputKind.Strain)
        {
            return WithFilter(SettingsResolver.Apply(defaults, assignments, options.Time), options);
        }

        // Strain files carry their own clock.
        using var timeline = new StrainTimeline(input);
        defaults = defaults with
        {
            StartGps = timeline.StartGps,
            Detector = defaults.Detector with { Ifo = timeline.Ifo ?? defaults.Detector.Ifo },
            Search = MatchedSearch.Defaults,
        };
        Settings settings = SettingsResolver.Apply(defaults, WithoutNow(assignments), options.Time);
        return settings.StartGps == defaults.StartGps
            ? WithFilter(settings with { TracksWallClock = false }, options)
            : throw new InputException(
                $"start_gps cannot be set for strain: the files say that they start at GPS {defaults.StartGps}.");
    }

    private static Settings ResumedSettings(RunDescription stored, RunOptions options)
    {
        Settings before = stored.Settings;
        Settings after = WithFilter(SettingsResolver.Apply(before, WithoutNow(options.Assignments()), options.Time), options);
        InputException Conflict(string what) =>
            new($"Cannot resume '{options.Folder}': {what}. Leave that out to carry on as before, or choose another `Folder`.");

        foreach (
            (string key, string was, string asked) in SettingsJson
                .Differences(before, after)
                .Where(each => !FreeKeys.Contains(each.Key)))
        {
            throw Conflict($"{key} is {was} in the run, but {asked} was asked for");
        }

        // Files may be added after the old ones: that extends the run.
        InputSettings input = options.Input.Over(before.Input);
        bool isSameInput = input with { Files = before.Input.Files } == before.Input
            && input.Files.Take(before.Input.Files.Count).SequenceEqual(before.Input.Files)
            && (input.Files.Count > 0) == (before.Input.Files.Count > 0)
            && (options.Source is not null) == (input.Kind == InputKind.Custom);
        if (!isSameInput)
        {
            throw Conflict(
                "the input (`InputFiles`, `Channel`, `Template`, "
                    + $"`MassesSolar`) differs from the one in {new RunFolder(options.Folder).DescriptionPath}");
        }

        if (input.Kind == InputKind.Simulation && stored.Generator != GaussianNoise.GeneratorName)
        {
            throw new InputException(
                $"Cannot resume '{options.Folder}': it was made with the generator '{stored.Generator}'. "
                    + $"Use PehStream {stored.ProductVersion}.");
        }

        return after with { Input = input, TracksWallClock = after.TracksWallClock && input.Kind != InputKind.Strain };
    }

    private static Settings WithDigests(Settings settings) => settings with { Input = InputDigests.Checked(settings.Input) };

    private static List<Assignment> WithoutNow(List<Assignment> assignments) =>
        assignments.FindAll(each => each is not { Key: SettingKeys.StartGps, Value: SettingsResolver.Now });

    private static Settings WithFilter(Settings settings, RunOptions options) => options.Filter is { } filter
        ? settings with { Search = settings.Search with { Filter = FilterKind.Custom, WindowSamples = filter.WindowSamples } }
        : settings;

    private static Settings Checked(Settings settings, RunOptions options)
    {
        const int MaxThreads = 1024;
        if (options.Threads is < 1 or > MaxThreads)
        {
            throw new InputException($"`Threads` must be from 1 to {MaxThreads}, not {options.Threads}.");
        }

        if (options.Input.HasStrainOptions && settings.Input.Kind != InputKind.Strain)
        {
            throw new InputException("`Channel`, `Template` and `MassesSolar` apply only to strain. Give strain files with `InputFiles`.");
        }

        double nowGps = GpsTime.FromUtc(options.Time.GetUtcNow().UtcDateTime);
        return settings.TracksWallClock && settings.StartGps == 0
            ? throw new InputException($"track_wall_clock needs start_gps to be \"now\" (about {nowGps:F0}), not 0.")
            : settings;
    }
}
