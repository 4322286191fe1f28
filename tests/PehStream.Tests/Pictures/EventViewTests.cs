using System.Buffers.Binary;
using System.IO.Compression;
using PehStream.Core.Configuration;
using PehStream.Core.Display;
using PehStream.Core.Results;
using PehStream.Formats.Images;
using static PehStream.Tests.Pictures.MadeEvents;

namespace PehStream.Tests.Pictures;

public sealed class EventViewTests
{
    private static readonly SearchBand Band = new(20, 512);

    [Theory]
    [InlineData(-0.1, 60, 8)]
    [InlineData(0.02, 250, 23)]
    public void A_wavelet_is_drawn_at_its_time_and_frequency_with_half_its_squared_snr(double seconds, double hz, double q)
    {
        float[] wavelet = Wavelet(seconds, hz, q, snr: 20);

        EventView view = ViewOf(wavelet, wavelet);

        (int index, float energy) = view.Detectors[0].Energies.Cast<float>().Index().MaxBy(cell => cell.Item);
        (int row, int column) = Math.DivRem(index, QScan.Columns);
        Assert.Equal(q, view.Scan.Q);
        Assert.Equal(seconds, double.Lerp(view.FromSeconds, view.UntilSeconds, (column + 0.5) / QScan.Columns), tolerance: 0.002);
        Assert.Equal(hz, Band.LowHz * Math.Pow(Band.HighHz / Band.LowHz, (row + 0.5) / QScan.Rows), tolerance: 0.03 * hz);
        Assert.Equal(200, energy, tolerance: 10.0);
        Assert.Equal(200, view.TopEnergy, tolerance: 15.0);
    }

    [Fact]
    public void Noise_has_a_mean_energy_of_1_and_a_trace_of_1_sigma()
    {
        float[] template = Wavelet(seconds: -1, hz: 150, q: 6, snr: 5);

        DetectorView[] views = [.. Enumerable.Range(0, 8).Select(seed => ViewOf(Noise(seed), template).Detectors[0])];

        Assert.Equal(1, views.SelectMany(view => view.Energies.Cast<float>()).Average(), tolerance: 0.08);
        Assert.Equal(1, views.SelectMany(view => view.StrainSigma).Average(sigma => sigma * sigma), tolerance: 0.08);
    }

    [Fact]
    public void The_trace_keeps_the_signal_in_its_place_and_loses_what_is_outside_its_band()
    {
        float[] template = Wavelet(seconds: -0.05, hz: 100, q: 8, snr: 20);
        float[] hiss = Wavelet(seconds: 0, hz: 420, q: 45, snr: 50);

        EventView view = ViewOf([.. template.Zip(hiss, (signal, noise) => signal + noise)], template);

        DetectorView detector = view.Detectors[0];
        Assert.Equal(-0.05, view.Timed(detector.StrainSigma).MaxBy(point => point.Sigma).Seconds, tolerance: 0.0005);
        Assert.All(detector.StrainSigma.Zip(detector.TemplateSigma), pair => Assert.Equal(pair.Second, pair.First, 0.05));
        Assert.InRange(detector.TemplateSigma.Max(), 0.9 * view.TopSigma, view.TopSigma);
    }

    [Fact]
    public void A_long_template_gets_a_longer_view()
    {
        float[] brief = Wavelet(seconds: 0, hz: 100, q: 8, snr: 10);
        float[] lasting = Wavelet(seconds: -0.5, hz: 40, q: 45, snr: 10);

        Assert.Equal(-0.2, ViewOf(brief, brief).FromSeconds, tolerance: 0.002);
        Assert.InRange(ViewOf(lasting, lasting).FromSeconds, -0.8, -0.6);
    }

    [Fact]
    public void Silence_without_a_template_can_be_drawn()
    {
        EventView view = ViewOf(new float[2 * RateHz], template: []);

        DetectorView detector = view.Detectors[0];
        Assert.All(detector.StrainSigma.Concat(detector.Energies.Cast<float>()), value => Assert.Equal(0, value));
        Assert.Empty(detector.TemplateSigma);
        Assert.True(view.TopEnergy > 0 && view.TopSigma > 0);
    }

    [Fact]
    public void The_image_has_the_low_frequencies_at_the_bottom_and_saturates_at_the_top_of_its_scale()
    {
        byte[] png = EnergyImage.Png(new float[,] { { 0, 5, 10 }, { 1e9f, 0, 0 } }, topEnergy: 10);

        int type = png.AsSpan().IndexOf("IDAT"u8);
        int length = BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(type - 4));
        using var pixels = new BinaryReader(new ZLibStream(new MemoryStream(png, type + 4, length), CompressionMode.Decompress));

        // Each row starts with the number of its filter.
        Assert.Equal([0, 63, 0, 0, 0, 0, 32, 63], pixels.ReadBytes(100));
    }

    private static EventView ViewOf(float[] strain, float[] template) =>
        EventView.Of(new EventPicture(1, 1e9, RateHz, [new("H1", strain, template)]), 1e9 + LeadSeconds, Band);
}
