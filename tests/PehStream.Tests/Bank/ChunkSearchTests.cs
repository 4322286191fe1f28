using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Search.Bank.Templates;
using PehStream.Core.Sky.Binaries;
using PehStream.Core.Vectors;

namespace PehStream.Tests.Bank;

public sealed class ChunkSearchTests
{
    private const int RateHz = 2048;
    private const int Seconds = 256;

    private static readonly Binary Heavy = new(36, 29);

    [Fact]
    public void Noise_peaks_as_often_and_has_the_same_chi_squared_as_in_an_ideal_filter()
    {
        const double Snr = 3.6;
        SearchedChunk[] chunks =
            [.. Enumerable.Range(1, 8).Select(seed => Search(new DesignStrain(Seconds, (ulong)seed, RateHz), Heavy, Snr - 0.2))];
        SnrPeak[] peaks = [.. chunks.SelectMany(chunk => chunk.Peaks).Where(peak => peak.Snr >= Snr)];

        // These are from 48,000 s of an ideal SNR series in NumPy. Picking peaks in time takes the mean chi-squared under 1.
        Expect.Poisson(chunks.Length * (Seconds - 3) * 0.768, peaks.Length);
        Expect.Near(0.941, peaks.Average(peak => peak.Chisq), Math.Sqrt(2.0 / 30 / peaks.Length));
    }

    [Theory]
    [InlineData(36, 29, 0, 0)]
    [InlineData(6, 5, 0.2, -0.1)]
    [InlineData(120, 15, -0.3, 0.3)]
    public void A_merger_has_its_SNR_and_its_phase_wherever_it_falls(double mass1, double mass2, double spin1, double spin2)
    {
        var binary = new Binary(mass1, mass2, spin1, spin2);
        double[] times = [.. Enumerable.Range(0, 6).Select(i => 40 + (37.4567 * i))];
        DesignStrain strain =
            times.Aggregate(new DesignStrain(Seconds, 1, RateHz), (each, at) => each.WithMerger(binary, at, 20, radians: 1));

        SnrPeak[] peaks = Search(strain, binary, threshold: 12).Peaks;

        Assert.Equal(times.Length, peaks.Length);
        Assert.All(peaks, (peak, i) => Assert.Equal(times[i], peak.Seconds, 0.02));
        Assert.All(peaks, peak => Assert.Equal(1, peak.PhaseRadians, 0.6));
        Assert.All(peaks, peak => Expect.Near(1, peak.Chisq, Math.Sqrt(2.0 / 30)));

        // Six such mergers are themselves 2% of the noise that is measured.
        Expect.Near(20 * 0.98, peaks.Average(peak => peak.Snr), 1 / Math.Sqrt(times.Length));
    }

    [Fact]
    public void A_glitch_has_far_less_evidence_than_a_merger_of_its_SNR()
    {
        DesignStrain strain = new DesignStrain(Seconds, 2, RateHz).WithMerger(Heavy, 50, 14).WithGlitch(100, 24, 70, 0.01);

        SnrPeak[] peaks = Search(strain, Heavy, threshold: 10).Peaks;

        Assert.Equal([50, 100], peaks.Select(peak => Math.Round(peak.Seconds)));
        Assert.InRange(peaks[1].Snr, peaks[0].Snr - 3, 24);
        Assert.InRange(peaks[1].ReweightedSnr, 0, 0.8 * peaks[1].Snr);
        Assert.True(peaks[0].Evidence > 20 && peaks[1].Evidence < 2, $"{peaks[0]} {peaks[1]}");
    }

    [Fact]
    public void The_range_of_the_design_curve_is_the_published_one() =>
        Expect.Relative(187, Search(new DesignStrain(Seconds, 3, RateHz), Heavy).RangeMpc, 0.04);

    [Fact]
    public void Every_width_of_vector_finds_the_same_peaks()
    {
        DesignStrain strain = new DesignStrain(Seconds, 4, RateHz).WithMerger(Heavy, 50, 14).WithGlitch(100, 900);
        SnrPeak[] With(VectorWidth width) => Search(strain, Heavy, threshold: 4, width).Peaks;

        Assert.NotEmpty(With(VectorWidth.Bits128));
        Assert.Equal(With(VectorWidth.Bits128), With(VectorWidth.Bits256));
        Assert.Equal(With(VectorWidth.Bits128), With(VectorWidth.Bits512));
    }

    [Fact]
    public void An_injection_whitened_apart_is_as_loud_as_one_that_goes_through_the_whitener()
    {
        const double Snr = 20;
        (var binary, var band) = (new Binary(30, 20), new SearchBand(20, 512));
        (var waveform, AsdCurve curve) = (new PhenomD(binary), BuiltInCurves.Of("design"));
        double power =
            Enumerable.Range(200, 4600).Sum(step => Math.Pow(waveform.AmplitudeAt(step / 10.0) / curve.At(step / 10.0), 2));
        double distanceMpc = Math.Sqrt(4 * power / 10) / Snr;
        DesignStrain Noise() => new(64, seed: 1, RateHz);
        double[] noise = Noise().Samples();
        double[] raw = [.. Noise().WithMerger(binary, 30, Snr).Samples().Zip(noise, (both, own) => both - own)];
        WhitenedStrain whitened = new Whitener(RateHz, band).Apply(raw, 0, Search(Noise(), binary).Strain.Noise);

        double factor = whitened.KernelGain / SmoothTemplate.AmplitudeScale / distanceMpc;
        double[] wave = new WhitenedWave().Make(SmoothTemplate.Of(binary, band), factor, 4, whitened).ToArray();

        Expect.Relative(whitened.Samples.Sum(sample => (double)sample * sample), wave.Sum(sample => sample * sample), 0.01);
    }

    private static SearchedChunk Search(DesignStrain strain, Binary binary, double threshold = 5.5, VectorWidth? width = null)
    {
        SearchSettings settings = BankSearch.Defaults with { ThresholdSnr = threshold };
        var plan = new SearchPlan(TemplateBank.OfOne(SmoothTemplate.Of(binary, settings.Bank.Band)), settings, detectors: 2);
        (long first, long end) = plan.Margins.SecondsFor(0);
        double[] padded = new double[(end - first) * RateHz];
        Array.Fill(padded, double.NaN);
        strain.Samples().CopyTo(padded, (int)((StrainMargins.UnreadSeconds - first) * RateHz));
        var buffer = new StrainBuffer(RateHz, (int)(end - first));
        buffer.StartAt(first);
        buffer.Append(padded);

        SearchedChunk chunk = new ChunkSearch(plan, RateHz, width ?? Processor.WidestVector).Search(buffer, chunk: 0)!;
        return chunk with { Peaks = Array.FindAll(chunk.Peaks, peak => peak.Snr >= threshold) };
    }
}
