using System.Globalization;
using System.Numerics;
using PehStream.Core.Configuration;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Tests.Strain;

public sealed class WaveformTests
{
    // LALSimulation's IMRPhenomD at 1000 Mpc, in the inspiral, the plunge and the ringdown.
    [Fact]
    public void A_spinning_unequal_pair_is_as_in_LAL() => AssertMatches(
        new Binary(50, 7, 0.8, -0.5),
        [
            (20, new Complex(2.128852e-23, 0)),
            (40.25, new Complex(1.060944e-24, 9.042801e-24)),
            (81.5, new Complex(3.165599e-24, 2.020104e-24)),
            (164.5, new Complex(-1.372776e-25, 1.521526e-24)),
            (331.75, new Complex(-3.172667e-25, 7.304281e-25)),
            (448.25, new Complex(4.162651e-27, -2.990263e-26)),
            (669.5, new Complex(4.552565e-30, -3.883773e-29)),
        ]);

    [FactNeeding(Need.PublicData)]
    public void Every_row_of_the_table_from_LAL_is_matched()
    {
        IGrouping<Binary, (double, Complex)>[] binaries =
        [
            .. File.ReadLines(Repository.DataFile("waveforms/phenomd_lal.csv")).Skip(1)
                .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
                .GroupBy(n => new Binary(n[0], n[1], n[2], n[3]), n => (n[4], new Complex(n[5], n[6]))),
        ];

        Assert.Equal(8, binaries.Length);
        Assert.All(binaries, rows => AssertMatches(rows.Key, [.. rows]));
    }

    [Fact]
    public void The_time_of_a_frequency_is_the_slope_of_the_phase()
    {
        var waveform = new PhenomD(new Binary(30, 10, 0.5, -0.2));

        Assert.All(new[] { 10.0, 60, 130, 300, 500, 900 }, hz =>
        {
            double slope = (waveform.PhaseRadiansAt(hz + 1e-4) - waveform.PhaseRadiansAt(hz - 1e-4)) / 2e-4;
            Assert.Equal(slope / Math.Tau, waveform.SecondsAt(hz), 1e-7);
        });
    }

    [Fact]
    public void A_heavy_pair_is_whole_from_10_Hz_and_a_light_one_starts_higher()
    {
        var heavy = new Chirp(new Binary(10, 10), Bench.RateHz);
        var light = new Chirp(new Binary(1.4, 1.4), Bench.RateHz);

        Assert.Equal(heavy.Waveform.AmplitudeAt(10), heavy.AmplitudeAt(10));
        Assert.InRange(light.StartHz, 21, 23);
        Assert.InRange(light.LeadSeconds, 120, 125);
    }

    /// <summary>LAL sets the phase to zero at its first frequency, so phases are compared from there.</summary>
    private static void AssertMatches(Binary binary, (double Hz, Complex Strain)[] expected)
    {
        var waveform = new PhenomD(binary);
        Complex[] ratios = Array.ConvertAll(expected, row =>
            Complex.FromPolarCoordinates(waveform.AmplitudeAt(row.Hz) / 1000, -waveform.PhaseRadiansAt(row.Hz)) / row.Strain);

        Assert.All(ratios, ratio => Assert.Equal(1, ratio.Magnitude, 1e-3));
        Assert.All(ratios, ratio => Assert.Equal(0, (ratio / ratios[0]).Phase, 5e-3));
    }
}
