using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank;
using PehStream.Formats.Configuration;
using PehStream.Formats.Strain;
using PehStream.Formats.Strain.Plain;
using PehStream.Formats.Text;
using PehStream.Pipeline.Sources.Following;

namespace PehStream.Pipeline.Planning;

/// <summary>Works out the settings of a new run of strain, which has defaults of its own.</summary>
internal static class StrainSettings
{
    private const string IfoKey = "detector.ifo";

    /// <summary>One slice, the shortest step that the stream takes.</summary>
    private const int FollowingStrideSeconds = 2;

    /// <summary>In a configuration that emulates strain, these describe the emulator.</summary>
    private static readonly string[] EmulatorKeys = [NetworkKeys.Detectors, IfoKey, SettingKeys.StartGps];

    public static Settings ForEmulator(Settings defaults, RequestedSettings requested, RunOptions options)
    {
        List<Assignment> assignments = WithoutWindowKeys(requested.All, requested, options.OnNotice);
        if (requested.ConfiguredInput.Injections is { Length: > 0 } injections && options.Injections is null)
        {
            options.OnNotice?.Invoke($"That run also had the mergers of {injections}. `Injections` adds them to this one.");
        }

        var curve = new Assignment("detector.noise_curve", "o4", Assignment.ByDefault);
        Settings settings = SettingsResolver.Apply(
            defaults with { Search = BankSearch.Defaults }, [curve, .. assignments], options.Time);

        // A population that was written for pulses, such as one of neutron stars, must not pass for black holes.
        foreach (PopulationSettings added in settings.Populations.Skip(1).Where(each => each.Masses == MassModel.Gwtc3))
        {
            string section = $"population.{added.Name}";
            if (!assignments.Exists(each => each.Key == $"{section}.masses"))
            {
                throw new InputException($"Strain needs the masses of {section}. Set {section}.masses, or its mass1 and mass2.");
            }
        }

        return RequestedFrames.OnTheClock(settings, assignments, options.Time);
    }

    /// <summary>Recorded strain carries its own clock and detectors.</summary>
    public static Settings ForRecording(Settings defaults, RequestedSettings requested, RunOptions options)
    {
        InputSettings input = defaults.Input with { StartGps = GivenStartGps(requested) };
        Recording recording = input.Follows ? new Recording(FirstFrames.In(input, options.Time)) : Recording.Of(input);
        string[] ifos = DetectorsOf(recording, input, requested, options.OnNotice);
        defaults = defaults with
        {
            Detector = defaults.Detector with { Ifo = ifos.FirstOrDefault(defaults.Detector.Ifo) },
            Search = BankSearch.Defaults with { StrideSeconds = input.Follows ? FollowingStrideSeconds : 0 },
        };

        List<Assignment> assignments = WithoutWindowKeys(AssignmentsFor(ifos, requested), requested, options.OnNotice);
        Settings settings = SettingsResolver.Apply(defaults, assignments, options.Time);
        foreach (string guess in recording.Stretches.Where(each => each.IsGuessed).Select(each => each.Series).Distinct())
        {
            options.OnNotice?.Invoke(
                $"Warning: {Spelling.Quote(guess)} is taken as the strain, since no channel of that detector is named as such. "
                    + "Name the right one with `Channel`.");
        }

        ReportAssumptions(recording, settings, assignments, options.OnNotice);
        if (input.Follows)
        {
            return settings with { StartGps = FollowedStartGps(recording, settings, requested) };
        }

        double startGps = recording.StartGpsOf(settings);
        if (assignments.Exists(each => each.Key == SettingKeys.StartGps) && settings.StartGps != startGps)
        {
            throw new InputException(
                $"start_gps cannot be set for strain: the files say that they start at GPS {startGps}, by their contents or "
                    + "their names. Leave `StartGps` out.");
        }

        // A resume needs the given start only if it placed a file.
        bool usesGivenStart = recording.Stretches.Any(each => each.StartSource == StartSource.User);
        return settings with { StartGps = startGps, Input = usesGivenStart ? input : settings.Input };
    }

    /// <summary>The user's assignments for a recording of some detectors, without those that describe an emulator.</summary>
    public static List<Assignment> AssignmentsFor(string[] ifos, RequestedSettings requested)
    {
        (List<Assignment> applying, List<Assignment> aside) = Split(requested);
        applying = RunSettings.WithoutNow(applying);

        // The emulator's list comes first and is replaced, so that the keys of a detector which it had are no mistake.
        List<Assignment> replaced = aside.FindAll(each => each.Key == NetworkKeys.Detectors);
        if (applying.Exists(each => each.Key == NetworkKeys.Detectors))
        {
            return [.. replaced, .. applying];
        }

        bool needsList = ifos.Length > 1 || (replaced.Count > 0 && ifos is [var lone] && Site.Exists(lone));
        var list = new Assignment(NetworkKeys.Detectors, string.Join(',', ifos), "`InputFiles`");
        return needsList ? [.. replaced, .. applying, list] : applying;
    }

    /// <summary>
    /// Leaves out what is meant for the paper's search. That includes the threshold of a configuration which sets a window, since
    /// it is on another scale.
    /// </summary>
    public static List<Assignment> WithoutWindowKeys(
        List<Assignment> assignments, RequestedSettings requested, Action<string>? notify)
    {
        bool configuresWindow = requested.Configured.Exists(each => each is { Key: "search.window", Value: not "1" });
        bool IsIdle(Assignment each) => BankKeys.OfWindowSearch.Contains(each.Key)
            || (each.Key == "search.threshold" && configuresWindow && requested.Configured.Contains(each));

        var defaults = new Settings { Search = BankSearch.Defaults };
        List<Assignment> idle = assignments.FindAll(IsIdle);
        string[] changed =
            [.. SettingsJson.Differences(defaults, SettingsResolver.Apply(defaults, idle)).Select(each => each.Key)];
        if (changed.Length > 0)
        {
            notify?.Invoke(
                $"The search of strain leaves aside what is set for the paper's search: {string.Join(", ", changed)}.");
        }

        return assignments.FindAll(each => !IsIdle(each));
    }

    private static double? GivenStartGps(RequestedSettings requested) =>
        RunSettings.WithoutNow(Split(requested).Applying).FindLast(each => each.Key == SettingKeys.StartGps) is { } start
            ? SettingsResolver.Apply(new Settings(), [start]).StartGps
            : null;

    private static void ReportAssumptions(
        Recording recording, Settings settings, List<Assignment> assignments, Action<string>? notify)
    {
        if (UnplacedFiles.NoticeOf(recording.Stretches) is { } notice)
        {
            notify?.Invoke(notice);
        }

        bool isNamedByUser = assignments.Exists(each => each.Key is IfoKey or NetworkKeys.Detectors);
        if (recording.Ifos.Length == 0 && !isNamedByUser && !settings.Input.Follows)
        {
            notify?.Invoke(
                $"The input does not name its detector, so {settings.Detector.Ifo} is assumed. Set {IfoKey} to say otherwise.");
        }
    }

    private static (List<Assignment> Applying, List<Assignment> Aside) Split(RequestedSettings requested)
    {
        List<Assignment> configured = requested.Configured;
        bool describesEmulator = configured.Exists(each =>
            each.Key == StrainKeys.EmulatorKindKey && Names.Parse<EmulatorKind>(each.Value) == EmulatorKind.Strain);
        List<Assignment> aside = configured.FindAll(each => describesEmulator && EmulatorKeys.Contains(each.Key));
        return (requested.All.FindAll(each => !aside.Contains(each)), aside);
    }

    /// <summary>The earliest frame, unless the user has said where to start. The present is where the newest one ends.</summary>
    private static double FollowedStartGps(Recording recording, Settings settings, RequestedSettings requested) =>
        Split(requested).Applying.FindLast(each => each.Key == SettingKeys.StartGps) switch
        {
            null => recording.StartGps,
            { Value: SettingsResolver.Now } => recording.EndGps,
            _ => settings.StartGps,
        };

    /// <summary>Those that the user has named, or else all that the input has.</summary>
    private static string[] DetectorsOf(
        Recording recording, InputSettings input, RequestedSettings requested, Action<string>? notify)
    {
        (List<Assignment> applying, List<Assignment> aside) = Split(requested);
        string[] present = recording.Ifos;
        if (input.Follows)
        {
            // A detector whose first frame is still to come shows by its folder, or by the configuration.
            string[] configured = NamedIn(aside.FindLast(each => each.Key == NetworkKeys.Detectors)) ?? [];
            present = DetectorNames.InOrder(
                [.. present, .. input.Files.SelectMany(StrainFolder.DetectorsWithFolders), .. configured]);
        }

        // A single detector's files may be given another name.
        Assignment? lone = present.Length > 1 || input.Follows ? applying.FindLast(each => each.Key == IfoKey) : null;
        if (NamedIn(applying.FindLast(each => each.Key == NetworkKeys.Detectors) ?? lone) is not { } named)
        {
            return present;
        }

        if (!input.Follows && present.Length > 0 && named.Where(Site.Exists).Except(present).FirstOrDefault() is { } absent)
        {
            throw recording.NoStrainOf(absent);
        }

        if (!input.Follows && present.Except(named).ToArray() is [_, ..] unused)
        {
            notify?.Invoke($"The input's {string.Join(", ", unused)} is left out: the run has {string.Join(", ", named)}.");
        }

        return named;
    }

    private static string[]? NamedIn(Assignment? list) => list is null ? null : NetworkKeys.NamesIn(list.Value);
}
