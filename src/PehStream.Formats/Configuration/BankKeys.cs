using PehStream.Core;
using PehStream.Core.Configuration;

namespace PehStream.Formats.Configuration;

/// <summary>The keys of the search of strain. A run without a bank is stored without them, unless one is set.</summary>
internal static class BankKeys
{
    /// <summary>These describe the paper's search of white samples, and mean nothing to a bank.</summary>
    public static IReadOnlyList<string> OfWindowSearch { get; } =
    [
        "search.gate", "search.filter", "search.window", "search.band_low_hz", "search.band_high_hz",
        "search.wiener_half_width_ms",
    ];

    public static List<SettingKey<BankSettings>> All { get; } = new KeyFactory<BankSettings>()
        .Number("min_mass", 1, 500, b => b.MinMassSolar, (b, value) => b with { MinMassSolar = value })
        .Number("max_mass", 1, 500, b => b.MaxMassSolar, (b, value) => b with { MaxMassSolar = value })
        .Number("max_spin", 0, 0.99, b => b.MaxSpin, (b, value) => b with { MaxSpin = value })
        .Choice("prior", Enum.GetValues<PriorKind>(), b => b.Prior, (b, value) => b with { Prior = value })
        .Number("low_hz", SearchBand.LowestHz, 500, b => b.LowHz, (b, value) => b with { LowHz = value })
        .Number("high_hz", 40, SearchBand.HighestHz, b => b.HighHz, (b, value) => b with { HighHz = value })
        .Switch("sensitivity", b => b.MeasuresSensitivity, (b, value) => b with { MeasuresSensitivity = value })
        .Keys;

    public static bool AreUsedBy(Settings settings) =>
        settings.Input.HasTemplateColumns || settings.Search.Bank != new BankSettings();

    /// <summary>Whether a dotted key is one of these.</summary>
    public static bool Has(string key) => All.Exists(each => $"search.{each.Name}" == key);

    public static void ThrowIfContradictory(BankSettings bank)
    {
        const double LeastBandRatio = 1.5;

        if (bank.MinMassSolar > bank.MaxMassSolar)
        {
            throw new InputException(
                $"search.min_mass is {bank.MinMassSolar}, which is above search.max_mass, {bank.MaxMassSolar}. Set both.");
        }

        if (bank.HighHz < LeastBandRatio * bank.LowHz)
        {
            throw new InputException(
                $"search.high_hz is {bank.HighHz}, and must be at least {LeastBandRatio} times search.low_hz, {bank.LowHz}.");
        }
    }
}
