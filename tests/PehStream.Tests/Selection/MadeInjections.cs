using System.Globalization;
using PehStream.Core.Randomness;
using PehStream.Core.Selection;
using PehStream.Core.Sky;

namespace PehStream.Tests.Selection;

/// <summary>One draw: masses uniform on a square at the source, and a uniform redshift.</summary>
internal sealed record MadeInjection(double Mass1, double Mass2, double Redshift, double DistanceMpc, double Luck, bool IsFound)
{
    public double Heavier => Math.Max(Mass1, Mass2);

    public double Lighter => Math.Min(Mass1, Mass2);
}

/// <summary>Injections that are found by the published chance of O3, so that their volume-time must be that of the fit.</summary>
internal static class MadeInjections
{
    public const double MaxRedshift = 1.5;

    /// <summary>On the whole square, from 8 to 52 suns. For the heavier first, it is twice this.</summary>
    public const double Density = 1 / (44.0 * 44 * MaxRedshift);

    public static Cosmology Cosmology { get; } = new(LvkSelection.Defaults.Cosmology);

    public static ObservingRun O3 => LvkSelection.Function.Runs[2];

    /// <summary>A population within the draws.</summary>
    public static string[] Overrides => ["population.bbh.masses=uniform", "population.bbh.max_redshift=1.5"];

    public static MadeInjection[] Draw(int count, ulong seed)
    {
        var random = new SplitMix(SplitMix.Key(seed, "injections"));
        MadeInjection Next(int index)
        {
            (double mass1, double mass2) = (8 + (44 * random.NextUniform()), 8 + (44 * random.NextUniform()));
            double redshift = MaxRedshift * random.NextUniform();
            double distanceMpc = Cosmology.LuminosityDistanceMpc(redshift);
            double chance = ((DetectionFit)O3.Sensitivity).Chance((1 + redshift) * mass1, (1 + redshift) * mass2, distanceMpc);
            return new MadeInjection(mass1, mass2, redshift, distanceMpc, random.NextUniform(), random.NextUniform() < chance);
        }

        return [.. Enumerable.Range(0, count).Select(Next)];
    }

    /// <summary>The comments that say how many were drawn over O3.</summary>
    public static string Preamble(int generated) => FormattableString.Invariant($"""
        # total_generated = {generated}
        # analysis_time_s = {O3.Seconds}
        # start_gps = {O3.Span.StartGps}
        # end_gps = {O3.Span.EndGps}

        """);

    public static string Table(string header, IEnumerable<MadeInjection> rows, Func<MadeInjection, object[]> cells) =>
        string.Join('\n', [header, .. rows.Select(row => string.Join(',', cells(row).Select(Text))), ""]);

    /// <summary>The found ones, in the plainest form.</summary>
    public static string Plain(MadeInjection[] all) => Table(
        "mass1_source,mass2_source,redshift,sampling_pdf",
        all.Where(each => each.IsFound),
        each => [each.Heavier, each.Lighter, each.Redshift, 2 * Density]);

    private static string? Text(object cell) =>
        cell is double.PositiveInfinity ? "inf" : Convert.ToString(cell, CultureInfo.InvariantCulture);
}
