using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Pipeline.Planning;

/// <summary>Works out the settings of a run from its options, and for a resumed run from what is stored.</summary>
internal static class RunSettings
{
    /// <summary>The keys that change no result, and so may change on a resume.</summary>
    private static readonly string[] FreeKeys = [SettingKeys.Duration, SettingKeys.Speed, SettingKeys.TrackWallClock];

    public static Settings ForNew(RunOptions options)
    {
        var requested = RequestedSettings.Of(options);
        InputSettings input = RequestedInput.Over(new InputSettings(), options);
        input = input with { Kind = KindOf(input, options) };
        var defaults = new Settings { Input = input, Frames = RequestedFrames.Over(null, options) };
        if (input.Kind != InputKind.Simulation)
        {
            defaults = defaults with { DurationSamples = null };
        }

        if (input.Kind == InputKind.Samples)
        {
            AddNetworkNamedIn(input.Files, requested.All, options.OnNotice);
        }

        Settings settings = input.Kind == InputKind.Strain
            ? StrainSettings.ForRecording(defaults, requested, options)
            : SettingsResolver.Apply(defaults, requested.All, options.Time);
        if (settings.EmulatesStrain)
        {
            settings = StrainSettings.ForEmulator(defaults, requested, options);
        }

        settings = settings with { Input = settings.Input with { Bank = RequestedInput.BankKindOf(settings, options) } };
        settings = settings with { Share = RequestedShare.ForNew(settings, requested, options) };
        return Checked(WithFilter(settings, options), options);
    }

    public static Settings ForResumed(RunDescription stored, RunOptions options)
    {
        Settings before = stored.Settings;
        var requested = RequestedSettings.Of(options);
        List<Assignment> assignments = before.Input.Kind == InputKind.Strain
            ? StrainSettings.AssignmentsFor(before.Ifos, requested)
            : WithoutNow(requested.All);
        if (before.Input.HasTemplateColumns)
        {
            assignments = StrainSettings.WithoutWindowKeys(assignments, requested, options.OnNotice);
        }

        Settings after = WithFilter(SettingsResolver.Apply(before, assignments, options.Time), options);
        foreach ((string key, string was, string asked) in SettingsJson.Differences(before, after))
        {
            if (!FreeKeys.Contains(key))
            {
                throw Conflict(options, $"{key} is {was} in the run, but {asked} was asked for");
            }
        }

        string path = new RunFolder(options.Folder).DescriptionPath;
        InputSettings input = RequestedInput.Over(before.Input, options);
        bool hasSameSource = (options.Source is not null) == (input.Kind == InputKind.Custom);
        bool dropsBank = before.Input.HasBank && options.MassesSolar is not null;
        if (!hasSameSource || dropsBank || !IsSameOrExtended(before.Input, input))
        {
            const string Parts =
                "`InputFiles`, `SampleRateHz`, `Follow`, `Channel`, `Masks`, `Template`, `MassesSolar`, `Bank`, `Injections`";
            throw Conflict(options, $"the input ({Parts}) differs from the one in {path}");
        }

        if (RequestedShare.Conflict(before, after with { Input = input }, options) is { } conflict)
        {
            throw Conflict(options, conflict);
        }

        FrameSettings? frames = RequestedFrames.Over(before.Frames, options);
        if (frames is not null && frames with { Kept = before.Frames?.Kept } != before.Frames)
        {
            throw Conflict(options, $"the frames (`FramesFolder`, `FrameFormat`, `FrameSeconds`) differ from those in {path}");
        }

        if (input.Kind == InputKind.Simulation && stored.Generator != GaussianNoise.GeneratorName)
        {
            throw new InputException(
                $"Cannot resume '{options.Folder}': it was made with the generator '{stored.Generator}'. "
                    + $"Use PehStream {stored.ProductVersion}.");
        }

        // Naming the search that a run has anyway must not add a key to a format that has none.
        return Checked(after with { Input = input, Frames = frames, Search = before.Search }, options);
    }

    public static List<Assignment> WithoutNow(List<Assignment> assignments) =>
        assignments.FindAll(each => each is not { Key: SettingKeys.StartGps, Value: SettingsResolver.Now });

    private static InputKind KindOf(InputSettings input, RunOptions options)
    {
        if (options.Source is not null)
        {
            return InputKind.Custom;
        }

        return input.Follows ? InputKind.Strain : InputFiles.KindOf(input.Files);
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

    private static Settings WithFilter(Settings settings, RunOptions options)
    {
        if (options.Filter is not { } filter)
        {
            return settings;
        }

        if (settings.HasStrain)
        {
            options.OnNotice?.Invoke(
                "A filter of your own is for white samples. Strain has the matched filter, so yours is not used.");
        }

        if (settings.Input.HasTemplateColumns)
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
        RequestedInput.ThrowIfStrainOptionsAreIdle(options, settings);
        RequestedFrames.Check(settings);
        ThrowIfPartsDoNotFit(settings);

        // Recorded strain has its own clock, and followed frames also set the pace.
        if (settings.Input.Kind == InputKind.Strain)
        {
            double speed = settings.Input.Follows ? double.PositiveInfinity : settings.Speed;
            settings = settings with { TracksWallClock = false, Speed = speed };
        }

        if (settings.TracksWallClock && settings.StartGps == 0)
        {
            double nowGps = GpsTime.FromUtc(options.Time.GetUtcNow().UtcDateTime);
            throw new InputException($"track_wall_clock needs start_gps to be \"now\" (about {nowGps:F0}), not 0.");
        }

        return settings with { Input = InputDigests.Checked(settings) };
    }

    private static void ThrowIfPartsDoNotFit(Settings settings)
    {
        if (settings is { IsNetwork: true, Input.Kind: InputKind.Custom })
        {
            throw new InputException(
                $"A network takes the emulator or files. For a source of your own, set {NetworkKeys.Detectors} to one detector.");
        }

        SearchKind suited = settings.HasStrain ? SearchKind.Bank : SearchKind.Window;
        if (settings.SearchKind != suited && settings.SearchKind != SearchKind.None)
        {
            string stream = settings.HasStrain ? "strain" : "samples that are already filtered";
            throw new InputException(
                $"The stream is {stream}, so {StrainKeys.SearchKindKey} must be {Names.Of(suited)} or none.");
        }

        if (settings is { HasStrain: true, HasInjections: true } && !settings.Ifos.All(Site.Exists))
        {
            throw new InputException(
                $"Mergers in strain need the detector's site, and {settings.Detector.Ifo} has none. "
                    + $"Set detector.ifo to one of {NetworkKeys.KnownSites}.");
        }
    }
}
