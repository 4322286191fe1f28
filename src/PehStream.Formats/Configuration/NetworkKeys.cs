using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Configuration;

/// <summary>The keys of a network: its list of detectors, and each one's own version of the common detector keys.</summary>
internal static class NetworkKeys
{
    public const string Detectors = "network.detectors";

    private const string Section = "detector";

    /// <summary>These settle the noise level between them, so a detector that sets one has them all for its own.</summary>
    private static readonly string[] NoiseKeys = ["asd", "noise_curve", "noise_curve_hz"];

    public static string KnownSites => string.Join(", ", Site.All.Select(site => site.Ifo));

    public static SettingKey<Settings> List { get; } =
        new(Detectors, $"a list from {KnownSites}", settings => Json.List(settings.Ifos), WithDetectors);

    private static IEnumerable<SettingKey<DetectorSettings>> Overridable => SettingKeys.Detector.Where(key => key.Name != "ifo");

    /// <summary>The keys of <c>[detector]</c>. A change reaches each detector that does not set that key for itself.</summary>
    public static IEnumerable<SettingKey<Settings>> Common() => SettingKeys.Detector.Select(key => new SettingKey<Settings>(
        $"{Section}.{key.Name}", key.Expected, settings => key.Get(settings.Detector), (s, text) => WithCommon(s, key, text)));

    /// <summary>The keys of <c>[detector.L1]</c> and the like: all that can be set, or only those that have been.</summary>
    public static IEnumerable<SettingKey<Settings>> Own(Settings settings, bool onlyThoseSet) =>
        from member in settings.Network.Index()
        from key in Overridable
        where !onlyThoseSet || member.Item.OwnKeys.Contains(key.Name)
        select key.Within<Settings>(
            $"{Section}.{member.Item.Ifo}",
            outer => outer.Network[member.Index],
            (outer, changed) => WithMember(outer, member.Index, WithOwnKey(changed, key.Name)));

    /// <summary>The detector that a key such as <c>detector.L1.asd</c> is for, or null for any other key.</summary>
    public static string? OwnerOf(string key) => key.Split('.') is [Section, string ifo, _] ? ifo : null;

    /// <summary>A plus sign will do for a comma, which a sweep needs between its own values.</summary>
    public static string[] NamesIn(string list) => list.Trim('[', ']').Split([',', '+']).Select(Bare).ToArray();

    /// <summary>What is wrong with a list of detectors, or null if nothing is.</summary>
    public static string? FaultOf(string list)
    {
        string[] names = NamesIn(list);
        if (Array.Find(names, name => !Site.Exists(name)) is { } unknown)
        {
            return $"the detector {Spelling.Quote(unknown)} has no known site. {Detectors} takes a list from {KnownSites}.";
        }

        return names.Distinct().Count() < names.Length ? $"{Detectors} names a detector twice. Give each once." : null;
    }

    public static void ThrowIfLone(Settings settings)
    {
        if (!settings.IsNetwork)
        {
            throw new InputException(
                $"This run has only {settings.Detector.Ifo}, so it has triggers but no events or background. "
                    + $"Those need two or more detectors in {Detectors}.");
        }
    }

    private static string Bare(string name) => name.Trim(' ', '"', '\'');

    /// <summary>A detector that stays in the network keeps its own settings.</summary>
    private static Settings? WithDetectors(Settings settings, string list)
    {
        DetectorSettings Named(string ifo) =>
            settings.Network.FirstOrDefault(member => member.Ifo == ifo) ?? (settings.Detector with { Ifo = ifo });

        return FaultOf(list) is null ? settings with { Network = Array.ConvertAll(NamesIn(list), Named) } : null;
    }

    private static Settings? WithCommon(Settings settings, SettingKey<DetectorSettings> key, string text)
    {
        DetectorSettings Following(DetectorSettings member) =>
            member.OwnKeys.Contains(key.Name) ? member : key.Set(member, text)! with { Ifo = member.Ifo };

        return key.Set(settings.Detector, text) is { } common
            ? settings with { Detector = common, Network = [.. settings.Network.Select(Following)] }
            : null;
    }

    private static Settings WithMember(Settings settings, int index, DetectorSettings member) =>
        settings with { Network = [.. settings.Network.Select((old, i) => i == index ? member : old)] };

    private static DetectorSettings WithOwnKey(DetectorSettings member, string key)
    {
        string[] taken = NoiseKeys.Contains(key) ? NoiseKeys : [key];
        return member with { OwnKeys = new([.. member.OwnKeys.Union(taken).Order(StringComparer.Ordinal)]) };
    }
}
