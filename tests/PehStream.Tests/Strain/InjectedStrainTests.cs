using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors.Strain;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Tests.Strain;

public sealed class InjectedStrainTests
{
    private static readonly Settings Lone = Bench.SettingsOf();

    /// <summary>The formula is the mock data challenge's, within the band in which neither fades the wave.</summary>
    [FactNeeding(Need.Reference, Need.Python)]
    public async Task An_injection_is_as_the_oracle_makes_it()
    {
        const string Script = """
            import sys, numpy as np
            sys.path.insert(0, sys.argv[1])
            import phenomd, sites
            hz, c = np.arange(20 * 64, 600 * 64) / 64, np.cos(0.9)
            plus, cross, delay = sites.response("L1", 1400000040.3, 1.95, -1.27, 0.82)
            wave = phenomd.Binary(36, 29, 0.3, -0.4).strain(hz, 400) * np.exp(2j * 0.4)
            wave *= plus * (1 + c * c) / 2 - 1j * cross * c
            (2048 * wave * np.exp(-2j * np.pi * hz * (40.3 + delay))).tofile(sys.argv[2])
            """;
        using var folder = new TempFolder();
        await Python.RunAsync("-c", Script, Path.GetDirectoryName(Repository.ReferenceChain)!, folder["spectrum"]);
        Complex[] expected = MemoryMarshal.Cast<byte, Complex>(await File.ReadAllBytesAsync(folder["spectrum"])).ToArray();

        Complex[] actual = Bench.Spectrum(Bench.Waves(Bench.SkyOf(Lone, Bench.Merger), "L1").Seconds(0, 64));

        Assert.InRange(expected.Zip(actual.Skip(20 * 64), (a, b) => ((b / a) - 1).Magnitude).Max(), 0, 1e-3);
    }

    // The oracle's values, from its own waveform and antenna pattern.
    [Theory]
    [InlineData("H1", 30, 3.17603e-24, 2.52255e-23)]
    [InlineData("H1", 251, 2.04245e-24, 1.88297e-24)]
    [InlineData("V1", 101, -3.50558e-24, -2.25095e-24)]
    public void An_injection_has_the_conventions_of_the_mock_data_challenge(string ifo, int hz, double real, double imaginary)
    {
        Complex actual = Bench.Spectrum(Bench.Waves(Bench.SkyOf(Lone, Bench.Merger), ifo).Seconds(0, 64))[64 * hz] / Bench.RateHz;

        Assert.InRange(((actual / new Complex(real, imaginary)) - 1).Magnitude, 0, 1e-3);
    }

    [Theory]
    [InlineData(6144)]
    [InlineData(16384)]
    public void Any_rate_gives_the_same_wave(int rateHz)
    {
        StrainSky sky = Bench.SkyOf(Lone, Bench.Merger);
        double[] expected = Bench.Waves(sky).Seconds(25, 20);
        double[] thinned = [.. Bench.Waves(sky, rateHz: rateHz).Seconds(25, 20).Chunk(rateHz / Bench.RateHz).Select(x => x[0])];

        Assert.InRange(thinned.Minus(expected).MaximumAbsolute() / expected.MaximumAbsolute(), 0, 1e-4);
    }

    [Fact]
    public void No_way_of_cutting_the_reads_changes_a_bit()
    {
        Settings busy = Lone with { Populations = [new PopulationSettings { R0 = 2000 }] };
        GivenMerger light = Bench.Merger with { TimeGps = Bench.StartGps + 150, Binary = new Binary(1.4, 1.4) };
        var sky = new StrainSky(busy, [light, Bench.Merger, Bench.Merger], withPopulations: true);
        double[] whole = Bench.Waves(sky, rateHz: 1024).Seconds(-5, 60);
        InjectedStrain onwards = Bench.Waves(sky, rateHz: 1024);

        Bench.AssertSame(whole, Bench.Waves(sky, rateHz: 1024).SecondsInPieces(-5, 60));
        Bench.AssertSame(whole, [.. Enumerable.Range(-5, 60).SelectMany(second => onwards.Seconds(second, 1))]);
    }

    [Fact]
    public void Reading_onwards_for_long_and_then_going_back_loses_no_wave()
    {
        var sky = new StrainSky(Lone with { Populations = [new PopulationSettings { R0 = 500 }] }, [], withPopulations: true);
        double[] whole = Bench.Waves(sky, rateHz: 1024).Seconds(0, 900);
        InjectedStrain onwards = Bench.Waves(sky, rateHz: 1024);

        Bench.AssertSame(whole, [.. Enumerable.Range(0, 90).SelectMany(step => onwards.Seconds(10 * step, 10))]);
        Bench.AssertSame(whole[..(100 * 1024)], onwards.Seconds(0, 100));
    }

    [Fact]
    public void Reading_onwards_makes_a_long_wave_once_and_with_little_garbage()
    {
        GivenMerger light = Bench.Merger with { TimeGps = Bench.StartGps + 120, Binary = new Binary(1.4, 1.4) };
        InjectedStrain strain = Bench.Waves(Bench.SkyOf(Lone, light));
        double[] second = strain.Seconds(0, 1);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 1; i <= 100; i++)
        {
            strain.Read(i * Bench.RateHz, second);
        }

        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / 100, 0, 100);
    }

    [Fact]
    public void A_gap_stays_a_gap_and_a_recording_may_learn_its_rate_late()
    {
        StrainSky sky = Bench.SkyOf(Lone, Bench.Merger);
        var recording = new Bench.Silence();
        var strain = new InjectedStrain(recording, Site.Of("H1"), sky);
        double[] gap = new double[100];

        strain.Read(39 * 4096, gap);
        recording.RateHz = 4096;

        Assert.All(gap, sample => Assert.Equal(double.NaN, sample));
        Bench.AssertSame(Bench.Waves(sky, rateHz: 4096).Seconds(39, 2), strain.Seconds(39, 2));
    }

    /// <summary>What wrapped around or was cut off would be missing from the energy, or would show at an end.</summary>
    [Theory]
    [InlineData(36, 29, 0)]
    [InlineData(1, 1, 0.99)]
    [InlineData(30, 1, -1)]
    [InlineData(100, 100, 1)]
    [InlineData(1000, 1000, 0.99)]
    [InlineData(1000, 1, 0.99)]
    [InlineData(3000, 3, 0.6)]
    public void An_extreme_wave_is_whole_and_has_no_step_at_its_ends(double mass1Solar, double mass2Solar, double spin)
    {
        const int RateHz = 1024;
        GivenMerger merger = Bench.Merger with { Binary = new Binary(mass1Solar, mass2Solar, spin, spin) };
        var chirp = new Chirp(merger.Binary, RateHz);
        double scale = Reception.Of(Site.Of("H1"), merger).Antenna.Magnitude / merger.LuminosityDistanceMpc;
        double energy = Enumerable.Range(0, 32 * RateHz).Sum(bin => 2 * Math.Pow(scale * chirp.AmplitudeAt(bin / 64.0), 2) / 64);

        double[] samples = Bench.Waves(Bench.SkyOf(Lone, merger), rateHz: RateHz).Seconds(-90, 260);
        double[] wave = samples.AsSpan().Trim(0.0).ToArray();
        double[] ends = [.. wave[..20], .. wave[^20..]];

        Expect.Relative(energy, wave.Sum(sample => sample * sample) / RateHz, 1e-3);
        Assert.InRange(ends.MaximumAbsolute() / wave.MaximumAbsolute(), 0, 1e-5);
    }

    [Fact]
    public void A_pair_that_merges_below_the_band_adds_nothing()
    {
        StrainSky sky = Bench.SkyOf(Lone, Bench.Merger with { Binary = new Binary(20_000, 20_000) });

        Assert.Equal(0, Bench.Waves(sky).Seconds(30, 20).MaximumAbsolute());
        Assert.Equal(0, StrainTruth.OfEmulator(Lone, sky, [Bench.O4]).Rows(Bench.Range(0, 60)).Single().Row.OptimalSnr);
    }
}
