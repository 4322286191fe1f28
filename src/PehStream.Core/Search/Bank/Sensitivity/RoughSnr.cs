using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Sky.Binaries;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Sensitivity;

/// <summary>A quick guess at any binary's SNR in some noise. It only sets which injections are worth searching for.</summary>
internal sealed class RoughSnr
{
    private const int Masses = 40;
    private const int Frequencies = 48;
    private const double LightestTotalSolar = 1;
    private const double LogMassStep = 0.2;

    private readonly double[] _hz;

    /// <summary>For each total mass, what each frequency adds to the squared SNR in noise of unit power.</summary>
    private readonly double[][] _powers;

    public RoughSnr(SearchBand band)
    {
        double logStep = Math.Log(band.HighHz / band.LowHz) / Frequencies;
        _hz = [.. Enumerable.Range(0, Frequencies).Select(point => band.LowHz * Math.Exp((point + 0.5) * logStep))];
        double[] PowersOf(int mass)
        {
            double eachSolar = LightestTotalSolar * Math.Exp(mass * LogMassStep) / 2;
            var waveform = new PhenomD(new Binary(eachSolar, eachSolar));
            return Array.ConvertAll(_hz, hz => 4 * hz * logStep * Math.Pow(waveform.AmplitudeAt(hz), 2));
        }

        _powers = [.. Enumerable.Range(0, Masses).Select(PowersOf)];
    }

    /// <summary>The SNR face on and overhead at 1 Mpc, from the masses as the detector sees them.</summary>
    public Func<Binary, double> In(MeasuredSpectrum noise)
    {
        double[] weights = Array.ConvertAll(_hz, hz => 1 / noise.PowerToWhiten[(int)(hz * MeasuredSpectrum.BinsPerHz)]);
        double[] snrs = Array.ConvertAll(_powers, powers => Math.Sqrt(FixedOrder.Dot(powers, weights)));
        return binary =>
        {
            double totalSolar = binary.Mass1Solar + binary.Mass2Solar;
            double position = Math.Clamp(Math.Log(totalSolar / LightestTotalSolar) / LogMassStep, 0, Masses - 1);
            int below = Math.Min(Masses - 2, (int)position);
            return double.Lerp(snrs[below], snrs[below + 1], position - below) * Math.Sqrt(4 * binary.Eta);
        };
    }
}
