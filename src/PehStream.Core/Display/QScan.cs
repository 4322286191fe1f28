using System.Numerics;
using PehStream.Core.Configuration;

namespace PehStream.Core.Display;

/// <summary>
/// The Q transform: the energy of strain in Morlet wavelets that all have the same number of cycles. Noise has a mean of 1.
/// </summary>
/// <param name="Band">The frequencies, which the rows divide evenly on a logarithmic axis.</param>
/// <param name="Q">A wavelet's frequency over the standard deviation of the frequencies in its energy.</param>
internal sealed record QScan(SearchBand Band, double Q)
{
    public const int Rows = 96;
    public const int Columns = 256;

    /// <summary>Enough rows to find a chirp's peak, which crosses many of them.</summary>
    private const int TrialRows = 16;

    /// <summary>A heavy pair has a few cycles in the band and needs a low Q. A light one has hundreds.</summary>
    private static readonly double[] TrialQs = [6, 8, 11, 16, 23, 32, 45];

    /// <summary>The scan in which a template stands out most.</summary>
    public static QScan Suiting(PaddedSpectrum template, SearchBand band) =>
        TrialQs.Select(q => new QScan(band, q)).MaxBy(scan => scan.PeakEnergy(template))!;

    public double PeakEnergy(PaddedSpectrum spectrum) =>
        Enumerable.Range(0, TrialRows).Max(row => Row(spectrum, row, TrialRows).Max(PaddedSpectrum.EnergyOf));

    /// <summary>The energy by row, from the lowest frequency up, and by column, across some of the strain's samples.</summary>
    public float[,] Energies(PaddedSpectrum spectrum, SampleRange shown)
    {
        float[,] energies = new float[Rows, Columns];
        for (int row = 0; row < Rows; row++)
        {
            Complex[] series = Row(spectrum, row, Rows);
            for (int column = 0; column < Columns; column++)
            {
                long sample = shown.Start + (long)Math.Round((column + 0.5) * shown.Length / Columns);
                energies[row, column] = (float)PaddedSpectrum.EnergyOf(series[sample]);
            }
        }

        return energies;
    }

    private Complex[] Row(PaddedSpectrum spectrum, int row, int rows)
    {
        double centreHz = Band.LowHz * Math.Pow(Band.HighHz / Band.LowHz, (row + 0.5) / rows);
        double widthHz = 2 * centreHz / Q;
        return spectrum.Filtered(hz => Math.Exp(-(hz - centreHz) * (hz - centreHz) / (widthHz * widthHz)));
    }
}
