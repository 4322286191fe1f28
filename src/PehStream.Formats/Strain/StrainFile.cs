using PehStream.Core;
using PehStream.Core.Configuration;

namespace PehStream.Formats.Strain;

/// <summary>What a strain file says of itself.</summary>
/// <param name="Ifo">The detector, if the file names it.</param>
/// <param name="StartGps">The time of the first sample.</param>
/// <param name="RateHz">Samples per second.</param>
/// <param name="Samples">The length.</param>
internal sealed record StrainHeader(string? Ifo, double StartGps, int RateHz, long Samples)
{
    public double EndGps => StartGps + ((double)Samples / RateHz);

    public static StrainHeader Checked(string origin, string? ifo, double startGps, double rateHz, long samples)
    {
        int wholeRateHz = (int)Math.Round(Math.Clamp(rateHz, 0, int.MaxValue));
        bool isWhole = Math.Abs(rateHz - wholeRateHz) < 1e-6 * wholeRateHz;
        if (!isWhole || !StrainLimits.AllowsRate(wholeRateHz))
        {
            throw new InputException(
                $"{origin} has {rateHz:G8} samples a second. Resample it to 1024, "
                    + $"or a multiple of 2048 up to {StrainLimits.MaxRateHz}.");
        }

        if (startGps is not (>= 0 and <= 1e10) || samples <= 0)
        {
            throw new InputException(
                $"{origin} has {samples} samples from GPS {startGps}, which cannot be right. Fetch it again.");
        }

        return new StrainHeader(ifo, startGps, wholeRateHz, samples);
    }
}

/// <summary>An open file of strain.</summary>
internal interface IStrainFile : IDisposable
{
    StrainHeader Header { get; }

    /// <summary>
    /// Reads samples that lie in the file, with NaN for those that it flags as bad. Reading onwards is fastest.
    /// </summary>
    void Read(long offset, Span<double> strain);
}
