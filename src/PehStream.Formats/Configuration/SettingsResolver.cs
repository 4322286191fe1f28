using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Configuration;

/// <summary>Applies users' assignments to settings, and checks the result.</summary>
internal static class SettingsResolver
{
    /// <summary>The value of <c>start_gps</c> that stands for the present.</summary>
    public const string Now = "now";

    private const string NoiseCurveKey = ".noise_curve";
    private const int MaxPopulations = 16;
    private const double MinBandWidthHz = 1;

    /// <summary>Applies the assignments in order, so the last one for a key wins.</summary>
    public static Settings Apply(Settings settings, IReadOnlyList<Assignment> assignments, TimeProvider? time = null)
    {
        List<Assignment> resolved = [.. assignments.Select(each => Resolve(each, time ?? TimeProvider.System))];
        settings = Assign(settings, resolved);
        StrainKeys.ThrowIfMassModelIsReplaced(settings, resolved);
        BankKeys.ThrowIfContradictory(settings.Search.Bank);

        // This also matches the key of the curve's frequency.
        bool changesCurve = assignments.Any(each => each.Key.Contains(NoiseCurveKey, StringComparison.Ordinal));
        if (!changesCurve)
        {
            return settings;
        }

        return settings with { Detector = OnItsCurve(settings.Detector), Network = [.. settings.Network.Select(OnItsCurve)] };
    }

    /// <summary>
    /// Applies values that are already resolved: it reads no file and no clock. Without a handler, an unknown key is an error.
    /// </summary>
    public static Settings Assign(Settings settings, IReadOnlyList<Assignment> assignments, Action<string>? onUnknownKey = null)
    {
        settings = WithNetwork(AddPopulations(settings, assignments), assignments);
        ILookup<bool, Assignment> byOwnership = assignments.ToLookup(each => NetworkKeys.OwnerOf(each.Key) is not null);
        IEnumerable<Assignment> common = byOwnership[false].Where(each => each.Key != NetworkKeys.Detectors);
        settings = SetAll(settings, [NetworkKeys.List, .. SettingKeys.For(settings)], common, onUnknownKey);

        ThrowIfIfoIsIdle(settings, assignments);

        // A detector's own keys beat the common ones, in whatever order they were given.
        settings = settings with { Network = settings.Detectors };
        IEnumerable<Assignment> own = WithoutDropped(settings, assignments, byOwnership[true]);
        settings = SetAll(settings, NetworkKeys.Own(settings, onlyThoseSet: false), own, onUnknownKey);
        if (settings.Network is [var lone])
        {
            settings = settings with { Detector = lone with { OwnKeys = ValueList<string>.Empty }, Network = [] };
        }

        if (settings.Search.BandHighHz < settings.Search.BandLowHz + MinBandWidthHz)
        {
            throw new InputException($"search.band_high_hz must be at least {MinBandWidthHz} Hz above search.band_low_hz.");
        }

        if (settings.Populations.FirstOrDefault(each => each.MaxMassSolar < each.MinMassSolar) is { } inverted)
        {
            throw new InputException($"population.{inverted.Name}.max_mass must not be below its min_mass.");
        }

        return settings;
    }

    private static Settings SetAll(
        Settings settings, IEnumerable<SettingKey<Settings>> known, IEnumerable<Assignment> given, Action<string>? onUnknown)
    {
        Dictionary<string, SettingKey<Settings>> keys = known.DistinctBy(key => key.Name).ToDictionary(key => key.Name);
        foreach ((string name, string value, string origin, _) in given)
        {
            if (!keys.TryGetValue(name, out SettingKey<Settings>? key))
            {
                if (onUnknown is null)
                {
                    throw UnknownKey(settings, name, origin, keys.Keys);
                }

                onUnknown(name);
                continue;
            }

            settings = key.Set(settings, value)
                ?? throw new InputException($"{origin}: {name} must be {key.Expected}, not {Spelling.Quote(value)}.");
        }

        return settings;
    }

    /// <summary>The list of detectors comes first, since it decides which other keys there are.</summary>
    private static Settings WithNetwork(Settings settings, IReadOnlyList<Assignment> assignments)
    {
        if (assignments.LastOrDefault(each => each.Key == NetworkKeys.Detectors) is not { } list)
        {
            return settings;
        }

        return NetworkKeys.List.Set(settings, list.Value)
            ?? throw new InputException($"{list.Origin}: {NetworkKeys.FaultOf(list.Value)}");
    }

    /// <summary>A file may name a lone detector that a list then replaces. One that was asked for alone must be used.</summary>
    private static void ThrowIfIfoIsIdle(Settings settings, IReadOnlyList<Assignment> assignments)
    {
        Assignment? ifo = assignments.LastOrDefault(each => each is { Key: "detector.ifo", Origin: Assignment.FromOverrides });
        if (ifo is not null && !settings.Ifos.Contains(ifo.Value))
        {
            throw new InputException(
                $"{ifo.Origin}: detector.ifo names a lone detector, and {NetworkKeys.Detectors} is "
                    + $"{string.Join(',', settings.Ifos)}. Change that list instead.");
        }
    }

    /// <summary>A detector that a later list took out of the network leaves its keys behind, and they are no mistake.</summary>
    private static IEnumerable<Assignment> WithoutDropped(
        Settings settings, IReadOnlyList<Assignment> all, IEnumerable<Assignment> own)
    {
        IEnumerable<Assignment> lists = all.Where(each => each.Key == NetworkKeys.Detectors);
        string[] dropped = [.. lists.SelectMany(list => NetworkKeys.NamesIn(list.Value)).Except(settings.Ifos)];
        return own.Where(each => !dropped.Contains(NetworkKeys.OwnerOf(each.Key)));
    }

    private static DetectorSettings OnItsCurve(DetectorSettings detector) => detector.NoiseCurve.Length == 0
        ? detector
        : detector with { Asd = NoiseCurve.AsdAt(detector.NoiseCurve, detector.NoiseCurveHz) };

    /// <summary>Settles a value that depends on the clock, or on the folder in which it was given.</summary>
    private static Assignment Resolve(Assignment assignment, TimeProvider time)
    {
        if (assignment is { Key: SettingKeys.StartGps, Value: Now })
        {
            double nowGps = GpsTime.FromUtc(time.GetUtcNow().UtcDateTime);
            return assignment with { Value = Numbers.Exact(Math.Floor(nowGps)) };
        }

        if (assignment.Key.EndsWith(NoiseCurveKey, StringComparison.Ordinal) && assignment.Value.Length > 0)
        {
            // As with a configuration, a file that the user names wins over a built-in one.
            string path = FullPath(assignment);
            bool namesFile = assignment.Origin != Assignment.ByDefault && File.Exists(path);
            return NoiseCurve.IsBuiltIn(assignment.Value) && !namesFile ? assignment : assignment with { Value = path };
        }

        return assignment;
    }

    private static InputException UnknownKey(Settings settings, string name, string origin, IEnumerable<string> known)
    {
        if (NetworkKeys.OwnerOf(name) is { } ifo && !settings.Ifos.Contains(ifo))
        {
            return new(
                $"{origin}: {Spelling.Quote(name)} is for a detector that the run does not have. "
                    + $"It has {string.Join(", ", settings.Ifos)}; add to them with {NetworkKeys.Detectors}.");
        }

        string hint = name.StartsWith("population.", StringComparison.Ordinal) && !IsKnownPopulation(settings, name)
            ? " A new population needs r0, and snr_at_200_mpc or masses."
            : "";
        return new($"{origin}: unknown key {Spelling.Quote(name)}. Did you mean {Spelling.Nearest(name, known)}?{hint}");
    }

    private static string FullPath(Assignment assignment)
    {
        if (assignment.Value.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"{assignment.Origin}: {assignment.Key} is not a path.");
        }

        return Path.GetFullPath(Path.Combine(assignment.Folder, assignment.Value));
    }

    private static bool IsKnownPopulation(Settings settings, string key) =>
        settings.Populations.Any(population => key.StartsWith($"population.{population.Name}.", StringComparison.Ordinal));

    /// <summary>
    /// A new name makes a population only with a rate and a loudness or masses, so that a misspelt one stays an error.
    /// </summary>
    private static Settings AddPopulations(Settings settings, IReadOnlyList<Assignment> assignments)
    {
        HashSet<string> keys = [.. assignments.Select(each => each.Key)];
        foreach (Assignment assignment in assignments)
        {
            if (assignment.Key.Split('.') is not ["population", string name, "snr_at_200_mpc" or "masses"]
                || IsKnownPopulation(settings, assignment.Key) || !keys.Contains($"population.{name}.r0"))
            {
                continue;
            }

            if (!Identifiers.IsValid(name) || name == Injection.GlitchPopulation || settings.Populations.Count == MaxPopulations)
            {
                throw new InputException(
                    $"{assignment.Origin}: cannot add the population {Spelling.Quote(name)}. There can be {MaxPopulations}, "
                    + $"each named by {Identifiers.Expected}, and none '{Injection.GlitchPopulation}'.");
            }

            settings = settings with { Populations = [.. settings.Populations, new PopulationSettings { Name = name }] };
        }

        return settings;
    }
}
