using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Configuration;

/// <summary>
/// The keys that came with strain. A run that leaves them all alone is stored without them, so that format 1 holds it.
/// </summary>
internal static class StrainKeys
{
    public const string EmulatorKindKey = "emulator.kind";
    public const string SearchKindKey = "search.kind";

    private const int HighestRateHz = 16_384;
    private const int LongestStrideSeconds = 64;
    private const double LightestSolar = 1;
    private const double HeaviestSolar = 1000;

    private static readonly string[] MassKeys = ["min_mass", "max_mass", "mass1", "mass2"];

    public static List<SettingKey<EmulatorSettings>> Emulator { get; } = new KeyFactory<EmulatorSettings>()
        .Choice("kind", Enum.GetValues<EmulatorKind>(), e => e.Kind, (e, value) => e with { Kind = value })
        .Add("rate_hz", $"a power of two from {SampleClock.RateHz} to {HighestRateHz}", e => e.RateHz, WithRate)
        .Keys;

    /// <summary>A mass also picks the model that uses it. The model comes last, so that a stored one stands.</summary>
    public static List<SettingKey<PopulationSettings>> Population { get; } = new KeyFactory<PopulationSettings>()
        .Mass("min_mass", MassModel.Uniform, p => p.MinMassSolar, (p, value) => p with { MinMassSolar = value })
        .Mass("max_mass", MassModel.Uniform, p => p.MaxMassSolar, (p, value) => p with { MaxMassSolar = value })
        .Mass("mass1", MassModel.Fixed, p => p.Mass1Solar, (p, value) => p with { Mass1Solar = value })
        .Mass("mass2", MassModel.Fixed, p => p.Mass2Solar, (p, value) => p with { Mass2Solar = value })
        .Choice("masses", Enum.GetValues<MassModel>(), p => p.Masses, (p, value) => p with { Masses = value })
        .Number("max_spin", 0, 0.99, p => p.MaxSpin, (p, value) => p with { MaxSpin = value })
        .Keys;

    public static List<SettingKey<DetectorSettings>> Detector { get; } = new KeyFactory<DetectorSettings>()
        .Number("blip_weight", 0, 1e6, d => d.BlipWeight, (d, value) => d with { BlipWeight = value })
        .Number("scattering_weight", 0, 1e6, d => d.ScatteringWeight, (d, value) => d with { ScatteringWeight = value })
        .Number("loud_weight", 0, 1e6, d => d.LoudWeight, (d, value) => d with { LoudWeight = value })
        .Number("range_drift", 0, 0.5, d => d.RangeDrift, (d, value) => d with { RangeDrift = value })
        .Switch("mains_lines", d => d.HasMainsLines, (d, value) => d with { HasMainsLines = value })
        .Keys;

    /// <summary>These are keys of the whole, since the kind of search depends on the stream.</summary>
    public static List<SettingKey<Settings>> Search { get; } = new KeyFactory<Settings>()
        .Choice(SearchKindKey, Enum.GetValues<SearchKind>(), s => s.SearchKind, WithSearchKind)
        .Add("search.stride_seconds", $"an even number from 0 to {LongestStrideSeconds}", s => s.Search.StrideSeconds, WithStride)
        .Keys;

    public static bool AreUsedBy(Settings settings) =>
        settings.Emulator != new EmulatorSettings()
        || settings.Search is { Kind: not null } or { StrideSeconds: > 0 }
        || settings.Populations.Any(population => Differs(Population, population))
        || settings.Detectors.Append(settings.Detector).Any(detector => Differs(Detector, detector));

    /// <summary>Whether a dotted key is one of these.</summary>
    public static bool Has(string key) => key.Split('.') switch
    {
        ["emulator", _] => true,
        ["population", _, string name] => Population.Exists(each => each.Name == name),
        ["detector", .., string name] => Detector.Exists(each => each.Name == name),
        _ => Search.Exists(each => each.Name == key),
    };

    /// <summary>For the commands that know only the paper's emulator.</summary>
    public static void ThrowIfBeyondPulses(Settings settings, string remedy)
    {
        if (settings.HasStrain)
        {
            throw new InputException($"This works only with pulses, and {EmulatorKindKey} is strain. {remedy}");
        }
    }

    /// <summary>A mass may replace the model of the configuration beneath it, but not one that was given beside it.</summary>
    public static void ThrowIfMassModelIsReplaced(Settings settings, List<Assignment> assignments)
    {
        static bool IsOverride(Assignment assignment) => assignment.Origin == Assignment.FromOverrides;

        foreach (PopulationSettings population in settings.Populations)
        {
            string section = $"population.{population.Name}.";
            bool IsOfMasses(Assignment each) =>
                each.Key.StartsWith(section, StringComparison.Ordinal) && MassKeys.Contains(each.Key[section.Length..]);

            if (assignments.FindLast(each => each.Key == section + "masses") is { } model
                && Names.Parse<MassModel>(model.Value) != population.Masses
                && assignments.FindLast(IsOfMasses) is { } mass
                && IsOverride(mass) == IsOverride(model))
            {
                throw new InputException(
                    $"{mass.Origin}: {mass.Key} picks {Names.Of(population.Masses)} masses, but {model.Key} is {model.Value}. "
                        + "Leave out one of the two.");
            }
        }
    }

    private static KeyFactory<PopulationSettings> Mass(
        this KeyFactory<PopulationSettings> keys,
        string name,
        MassModel model,
        Func<PopulationSettings, double> get,
        Func<PopulationSettings, double, PopulationSettings> set) =>
        keys.Number(
            name, LightestSolar, HeaviestSolar, get, (population, value) => set(population, value) with { Masses = model });

    private static bool Differs<T>(List<SettingKey<T>> keys, T section)
        where T : class, new() => keys.Exists(key => !JsonNode.DeepEquals(key.Get(section), key.Get(new T())));

    private static EmulatorSettings? WithRate(EmulatorSettings emulator, string text) =>
        Numbers.Parse(text) is >= SampleClock.RateHz and <= HighestRateHz and double rateHz && double.IsPow2(rateHz)
            ? emulator with { RateHz = (int)rateHz }
            : null;

    private static Settings WithSearchKind(Settings settings, SearchKind kind) =>
        settings with { Search = settings.Search with { Kind = kind } };

    private static Settings? WithStride(Settings settings, string text) =>
        Numbers.Parse(text) is >= 0 and <= LongestStrideSeconds and double seconds && double.IsEvenInteger(seconds)
            ? settings with { Search = settings.Search with { StrideSeconds = (int)seconds } }
            : null;
}
