using PehStream.Core.Configuration;

namespace PehStream.Reports.Pages;

/// <summary>Which settings bear on a search with templates. A report that listed the others would seem to assume them.</summary>
internal static class BankRunKeys
{
    public static bool IsUsed(string key, Settings settings)
    {
        bool isEmulated = settings.Input.Kind == InputKind.Simulation;
        return key.Split('.') switch
        {
            ["search", "gate" or "filter" or "band_low_hz" or "band_high_hz" or "wiener_half_width_ms"] => false,
            [.., "half_width_ms" or "glitch_half_width_ms" or "snr_at_200_mpc"] => false,
            ["search", "min_mass" or "max_mass" or "max_spin"] => settings.Input.Bank == BankKind.Placed,

            // A bank is placed on the noise curve, also for a recording.
            ["detector", .., "ifo" or "noise_curve"] => true,
            ["detector" or "emulator", ..] => isEmulated,
            ["population", _, "r0"] => isEmulated,
            ["population", ..] => isEmulated || settings.MeasuresSensitivity
                || settings.Search.Bank.Prior == PriorKind.Population,
            _ => true,
        };
    }
}
