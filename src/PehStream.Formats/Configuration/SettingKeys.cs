using System.Globalization;
using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Configuration;

/// <summary>Every key of the configuration, with its limits.</summary>
internal static class SettingKeys
{
    public const string Duration = "duration";
    public const string Speed = "speed";
    public const string StartGps = "start_gps";
    public const string TrackWallClock = "track_wall_clock";

    /// <summary>Some 300 times the paper's rate, or 20 mergers a second. The truth table then grows by 100 MB a day.</summary>
    public const double MaxR0 = 100_000;

    private const string Forever = "forever";
    private const string FullSpeed = "max";

    private static readonly List<SettingKey<Settings>> Run = new KeyFactory<Settings>()
        .Add("seed", "a whole number, 0 or more", s => s.Seed, WithSeed)
        .Add(Duration, $"{Forever}, or {Durations.Expected}", DurationOf, WithDuration)
        .Add(Speed, $"{FullSpeed}, or a factor from 0.001 to 1e9, where 1 is real time", SpeedOf, WithSpeed)
        .Number(StartGps, Limits.TimeGps.Min, Limits.TimeGps.Max, s => s.StartGps, (s, value) => s with { StartGps = value })
        .Switch(TrackWallClock, s => s.TracksWallClock, (s, value) => s with { TracksWallClock = value })
        .Keys;

    private static readonly List<SettingKey<CosmologySettings>> Cosmology = new KeyFactory<CosmologySettings>()
        .Number("h0", 30, 120, c => c.HubbleKmPerSecondPerMpc, (c, value) => c with { HubbleKmPerSecondPerMpc = value })
        .Number("omega_m", 0.01, 0.99, c => c.OmegaMatter, (c, value) => c with { OmegaMatter = value })
        .Keys;

    private static readonly List<SettingKey<PopulationSettings>> Population = new KeyFactory<PopulationSettings>()
        .Number("r0", 0, MaxR0, p => p.R0, (p, value) => p with { R0 = value })
        .Choice("sfr", Enum.GetValues<StarFormation>(), p => p.StarFormation, (p, value) => p with { StarFormation = value })
        .Number("delay_gyr", 0, 5, p => p.DelayGyr, (p, value) => p with { DelayGyr = value })
        .Number("snr_at_200_mpc", 0.01, 10_000, p => p.SnrAt200Mpc, (p, value) => p with { SnrAt200Mpc = value })
        .Number("half_width_ms", 0.5, 50, p => p.HalfWidthMs, (p, value) => p with { HalfWidthMs = value })
        .Number("max_redshift", 0.01, 20, p => p.MaxRedshift, (p, value) => p with { MaxRedshift = value })
        .And(StrainKeys.Population)
        .Keys;

    public static readonly List<SettingKey<DetectorSettings>> Detector = new KeyFactory<DetectorSettings>()
        .Add("ifo", Identifiers.Expected, d => d.Ifo, (d, text) => Identifiers.IsValid(text) ? d with { Ifo = text } : null)
        .Number("asd", 1e-30, 1, d => d.Asd, (d, value) => d with { Asd = value, NoiseCurve = "" })
        .Add("noise_curve", "a path or a built-in name", d => d.NoiseCurve, (d, text) => d with { NoiseCurve = text })
        .Number("noise_curve_hz", 0.001, 1e6, d => d.NoiseCurveHz, (d, value) => d with { NoiseCurveHz = value })
        .Number("duty_cycle", 0.01, 1, d => d.DutyCycle, (d, value) => d with { DutyCycle = value })
        .Number("mean_lock_hours", 0.001, 100_000, d => d.MeanLockHours, (d, value) => d with { MeanLockHours = value })
        .Number("glitch_rate_hz", 0, 10, d => d.GlitchRateHz, (d, value) => d with { GlitchRateHz = value })
        .Number("glitch_min_snr", 0.1, 10_000, d => d.GlitchMinSnr, (d, value) => d with { GlitchMinSnr = value })
        .Number("glitch_slope", 0.5, 20, d => d.GlitchSlope, (d, value) => d with { GlitchSlope = value })
        .Number("glitch_half_width_ms", 0.5, 500, d => d.GlitchHalfWidthMs, (d, value) => d with { GlitchHalfWidthMs = value })
        .And(StrainKeys.Detector)
        .Keys;

    private static readonly FilterKind[] Filters = [FilterKind.Mean, FilterKind.Norm, FilterKind.Bandpass, FilterKind.Wiener];
    private static readonly string WindowExpected = $"a whole number of samples from 1 to one slice, {SampleClock.SliceSamples}";

    private static readonly List<SettingKey<SearchSettings>> Search = new KeyFactory<SearchSettings>()
        .Number("gate", 0, 1000, s => s.GateSigma, (s, value) => s with { GateSigma = value })
        .Number("threshold", 0, 1000, s => s.ThresholdSnr, (s, value) => s with { ThresholdSnr = value })
        .Choice("filter", Filters, s => s.Filter, (s, value) => s with { Filter = value })
        .Add("window", WindowExpected, s => s.WindowSamples, WithWindow)
        .Number("cluster_seconds", 0, 60, s => s.ClusterSeconds, (s, value) => s with { ClusterSeconds = value })
        .Number("band_low_hz", 0, 512, s => s.BandLowHz, (s, value) => s with { BandLowHz = value })
        .Number("band_high_hz", 1, 512, s => s.BandHighHz, (s, value) => s with { BandHighHz = value })
        .Number("wiener_half_width_ms", 0.1, 500, s => s.WienerHalfWidthMs, (s, value) => s with { WienerHalfWidthMs = value })
        .Keys;

    /// <summary>The keys that apply to these settings, which depend on their populations and detectors.</summary>
    public static List<SettingKey<Settings>> For(Settings settings)
    {
        List<SettingKey<Settings>> keys = [.. Run];
        keys.AddRange(Section("cosmology", Cosmology, s => s.Cosmology, (s, value) => s with { Cosmology = value }));
        foreach ((int index, PopulationSettings population) in settings.Populations.Index())
        {
            string name = $"population.{population.Name}";
            keys.AddRange(Section(name, Population, s => s.Populations[index], (s, value) => WithPopulation(s, index, value)));
        }

        if (settings.IsNetwork)
        {
            keys.Add(NetworkKeys.List);
        }

        keys.AddRange(NetworkKeys.Common());
        keys.AddRange(NetworkKeys.Own(settings, onlyThoseSet: true));
        keys.AddRange(Section("emulator", StrainKeys.Emulator, s => s.Emulator, (s, value) => s with { Emulator = value }));
        keys.AddRange(StrainKeys.Search);
        keys.AddRange(Section("search", Search, s => s.Search, (s, value) => s with { Search = value }));
        keys.AddRange(Section(
            "search", BankKeys.All, s => s.Search.Bank, (s, value) => s with { Search = s.Search with { Bank = value } }));
        return keys;
    }

    /// <summary>The keys that are stored and shown.</summary>
    public static List<SettingKey<Settings>> InUse(Settings settings)
    {
        bool usesBank = BankKeys.AreUsedBy(settings);
        bool usesStrain = usesBank || StrainKeys.AreUsedBy(settings);
        return For(settings).FindAll(key => BankKeys.Has(key.Name) ? usesBank : usesStrain || !StrainKeys.Has(key.Name));
    }

    private static IEnumerable<SettingKey<Settings>> Section<T>(
        string name, List<SettingKey<T>> keys, Func<Settings, T> get, Func<Settings, T, Settings> set)
        where T : class => keys.Select(key => key.Within(name, get, set));

    private static Settings WithPopulation(Settings settings, int index, PopulationSettings population) =>
        settings with { Populations = [.. settings.Populations.Select((old, i) => i == index ? population : old)] };

    private static Settings? WithSeed(Settings settings, string text) =>
        ulong.TryParse(text, CultureInfo.InvariantCulture, out ulong seed) ? settings with { Seed = seed } : null;

    private static JsonNode DurationOf(Settings settings) =>
        settings.DurationSamples is { } samples ? Durations.Exact(samples) : Forever;

    private static Settings? WithDuration(Settings settings, string text)
    {
        if (text == Forever)
        {
            return settings with { DurationSamples = null };
        }

        long? samples = Durations.ParseSamples(text);
        return samples is null ? null : settings with { DurationSamples = samples };
    }

    private static JsonNode SpeedOf(Settings settings) => double.IsFinite(settings.Speed) ? (JsonNode)settings.Speed : FullSpeed;

    private static Settings? WithSpeed(Settings settings, string text)
    {
        if (text == FullSpeed)
        {
            return settings with { Speed = double.PositiveInfinity };
        }

        double? speed = Numbers.Parse(text);
        return speed is >= 1e-3 and <= 1e9 ? settings with { Speed = speed.Value } : null;
    }

    private static SearchSettings? WithWindow(SearchSettings search, string text)
    {
        double? samples = Numbers.Parse(text);
        if (samples is not (>= 1 and <= SampleClock.SliceSamples) || !double.IsInteger(samples.Value))
        {
            return null;
        }

        return search with { WindowSamples = (int)samples.Value };
    }
}
