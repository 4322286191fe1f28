using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Search.Bank;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Strain;
using PehStream.Formats.Time;

namespace PehStream.Pipeline.Planning;

/// <summary>Works out the settings of a run from its options, and for a resumed run from what is stored.</summary>
internal static class RunSettings
{
    /// <summary>The keys that change no result, and so may change on a resume.</summary>
    private static readonly string[] FreeKeys = [SettingKeys.Duration, SettingKeys.Speed, SettingKeys.TrackWallClock];

    public static Settings ForNew(RunOptions options)
    {
        List<Assignment> assignments = options.Assignments();
        InputSettings input = RequestedInput.Over(new InputSettings(), options);
        input = input with { Kind = options.Source is null ? InputFiles.KindOf(input.Files) : InputKind.Custom };

        var defaults = new Settings { Input = input };
        if (input.Kind != InputKind.Simulation)
        {
            defaults = defaults with { DurationSamples = null };
        }

        if (input.Kind == InputKind.Samples)
        {
            AddNetworkNamedIn(input.Files, assignments, options.OnNotice);
        }

        Settings settings = input.Kind == InputKind.Strain
            ? ForNewStrain(defaults, assignments, options.Time)
            : SettingsResolver.Apply(defaults, assignments, options.Time);
        return Checked(WithFilter(settings, options), options);
    }

    public static Settings ForResumed(RunDescription stored, RunOptions options)
    {
        Settings before = stored.Settings;
        Settings after = WithFilter(SettingsResolver.Apply(before, WithoutNow(options.Assignments()), options.Time), options);
        foreach ((string key, string was, string asked) in SettingsJson.Differences(before, after))
        {
            if (!FreeKeys.Contains(key))
            {
                throw Conflict(options, $"{key} is {was} in the run, but {asked} was asked for");
            }
        }

        InputSettings input = RequestedInput.Over(before.Input, options);
        bool hasSameSource = (options.Source is not null) == (input.Kind == InputKind.Custom);
        if (!hasSameSource || !IsSameOrExtended(before.Input, input))
        {
            string path = new RunFolder(options.Folder).DescriptionPath;
            throw Conflict(
                options, $"the input (`InputFiles`, `Channel`, `Template`, `MassesSolar`) differs from the one in {path}");
        }

        if (input.Kind == InputKind.Simulation && stored.Generator != GaussianNoise.GeneratorName)
        {
            throw new InputException(
                $"Cannot resume '{options.Folder}': it was made with the generator '{stored.Generator}'. "
                    + $"Use PehStream {stored.ProductVersion}.");
        }

        bool tracksWallClock = after.TracksWallClock && input.Kind != InputKind.Strain;
        return Checked(after with { Input = input, TracksWallClock = tracksWallClock }, options);
    }

    private static void AddNetworkNamedIn(IReadOnlyList<string> files, List<Assignment> assignments, Action<string>? notify)
    {
        string ifos = string.Join(',', SampleFiles.NetworkNamedIn(files));
        if (ifos.Length > 0 && !assignments.Exists(each => each.Key is NetworkKeys.Detectors or "detector.ifo"))
        {
            assignments.Add(new Assignment(NetworkKeys.Detectors, ifos, "`InputFiles`"));
            notify?.Invoke($"By their names, the files are a network of {ifos}. Set {NetworkKeys.Detectors} to say otherwise.");
        }
    }

    /// <summary>Strain files carry their own clock.</summary>
    private static Settings ForNewStrain(Settings defaults, List<Assignment> assignments, TimeProvider time)
    {
        using var timeline = new StrainTimeline(defaults.Input);
        defaults = defaults with
        {
            StartGps = timeline.StartGps,
            Detector = defaults.Detector with { Ifo = timeline.Ifo ?? defaults.Detector.Ifo },
            Search = MatchedSearch.Defaults,
        };

        Settings settings = SettingsResolver.Apply(defaults, WithoutNow(assignments), time);
        if (settings.StartGps != timeline.StartGps)
        {
            throw new InputException(
                $"start_gps cannot be set for strain: the files say that they start at GPS {timeline.StartGps}.");
        }

        return settings with { TracksWallClock = false };
    }

    /// <summary>Files may be added after the old ones, but not to a run that had none.</summary>
    private static bool IsSameOrExtended(InputSettings before, InputSettings after)
    {
        bool differsOnlyInFiles = (after with { Files = before.Files }) == before;
        bool startsWithOldFiles = after.Files.Take(before.Files.Count).SequenceEqual(before.Files);
        bool gainsFirstFile = before.Files.Count == 0 && after.Files.Count > 0;
        return differsOnlyInFiles && startsWithOldFiles && !gainsFirstFile;
    }

    private static InputException Conflict(RunOptions options, string what) =>
        new($"Cannot resume '{options.Folder}': {what}. Leave that out to carry on as before, or choose another `Folder`.");

    private static List<Assignment> WithoutNow(List<Assignment> assignments) =>
        assignments.FindAll(each => each is not { Key: SettingKeys.StartGps, Value: SettingsResolver.Now });

    private static Settings WithFilter(Settings settings, RunOptions options)
    {
        if (options.Filter is not { } filter)
        {
            return settings;
        }

        SearchSettings search = settings.Search with { Filter = FilterKind.Custom, WindowSamples = filter.WindowSamples };
        return settings with { Search = search };
    }

    /// <summary>The settings with the digests of their files, once nothing speaks against them.</summary>
    private static Settings Checked(Settings settings, RunOptions options)
    {
        Limits.Threads.Check(nameof(options.Threads), options.Threads);
        RequestedInput.ThrowIfStrainOptionsAreIdle(options, settings.Input.Kind);
        if (settings is { IsNetwork: true, Input.Kind: InputKind.Strain or InputKind.Custom })
        {
            throw new InputException(
                "A network takes the emulator or float32 files. For strain or a source of your own, "
                    + $"set {NetworkKeys.Detectors} to one detector.");
        }

        if (settings.TracksWallClock && settings.StartGps == 0)
        {
            double nowGps = GpsTime.FromUtc(options.Time.GetUtcNow().UtcDateTime);
            throw new InputException($"track_wall_clock needs start_gps to be \"now\" (about {nowGps:F0}), not 0.");
        }

        return settings with { Input = InputDigests.Checked(settings.Input) };
    }
}
