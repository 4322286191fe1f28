using PehStream.Core.Records;
using PehStream.Pipeline;

namespace PehStream.Tests.Formats;

/// <summary>The matched filter on chirps whose SNR is known from their samples alone.</summary>
public sealed class ChirpTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_template_file_finds_each_chirp_at_its_time_with_its_optimal_SNR()
    {
        List<Trigger> found = await SearchAsync(FrozenInputs.Strain(), template: Template(FrozenInputs.Chirp()));

        Assert.Equal(FrozenInputs.Chirps.Length, found.Count);
        Assert.All(FrozenInputs.Chirps, (chirp, i) =>
        {
            Assert.Equal(StrainFiles.StartGps + chirp.Second, found[i].TimeGps, 0.005);

            // Noise adds a unit Gaussian, and the measured spectrum is good to about 2%.
            Expect.Near(chirp.Snr, found[i].Snr, double.Hypot(1, 0.02 * chirp.Snr));
        });
    }

    [Fact]
    public async Task A_template_in_another_band_finds_none_of_them() =>
        Assert.DoesNotContain(
            await SearchAsync(FrozenInputs.Strain(), template: Template(FrozenInputs.Chirp(peakHz: 400))),
            trigger => trigger.Snr > 7);

    [Fact]
    public async Task A_template_from_masses_prefers_a_rising_inspiral_of_its_own_chirp_mass()
    {
        const double Snr = 60;
        double[] inspiral = NewtonianInspiral(totalSolar: 70);
        async Task<double> LoudestAsync(double[] signal, double massSolar)
        {
            double[] strain = StrainFiles.Noise(seconds: 200);
            double norm = Math.Sqrt(signal.Sum(sample => sample * sample));
            for (int i = 0; i < signal.Length; i++)
            {
                strain[(100 * StrainFiles.RateHz) + i] += 1e-21 * Snr * signal[i] / norm;
            }

            return (await SearchAsync(strain, masses: (massSolar, massSolar))).Max(trigger => trigger.Snr);
        }

        double right = await LoudestAsync(inspiral, massSolar: 35);
        double[] wrong =
            [await LoudestAsync(inspiral, massSolar: 10), await LoudestAsync([.. inspiral.Reverse()], massSolar: 35)];

        // The template has a merger and higher orders of phase, so it cannot reach the optimal SNR. Each SNR is good to 1.
        Assert.InRange(right, wrong.Max() + (Expect.Deviations * Math.Sqrt(2)), Snr);
    }

    [Fact]
    public Task A_file_that_is_no_template_is_refused() => Expect.RefusalAsync("is not a template", () =>
        SearchAsync(StrainFiles.Noise(seconds: 40), template: StrainFiles.Write(_folder["other.hdf5"], [1, 2])));

    /// <summary>Equal masses at leading order, from 20 Hz to 120 Hz.</summary>
    private static double[] NewtonianInspiral(double totalSolar)
    {
        double chirpMassSeconds = totalSolar * Math.Pow(0.25, 0.6) * 4.925490947e-6;
        double SecondsLeftAt(double hz) => 5 * chirpMassSeconds / 256 * Math.Pow(Math.PI * chirpMassSeconds * hz, -8.0 / 3);

        List<double> samples = [];
        for (double left = SecondsLeftAt(20); left > SecondsLeftAt(120); left -= 1.0 / StrainFiles.RateHz)
        {
            samples.Add(Math.Pow(left, -0.25) * Math.Cos(2 * Math.Pow(left / (5 * chirpMassSeconds), 5.0 / 8)));
        }

        return [.. samples];
    }

    private string Template(double[] waveform) => FrozenInputs.WriteTemplate(_folder["template.hdf5"], waveform);

    private async Task<List<Trigger>> SearchAsync(double[] strain, string? template = null, (double, double)? masses = null)
    {
        string run = _folder[$"{Guid.NewGuid()}"];
        string file = StrainFiles.Write(_folder["strain.hdf5"], strain);
        await Runs.RunAsync(new RunOptions { Folder = run, InputFiles = [file], Template = template, MassesSolar = masses });
        return Runs.Triggers(run);
    }
}
