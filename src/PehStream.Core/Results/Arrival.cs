namespace PehStream.Core.Results;

/// <summary>One detector's part in an event or an injection.</summary>
/// <param name="Ifo">The detector's name.</param>
/// <param name="TimeGps">When the filter peaked there, or for an injection when the pulse did.</param>
/// <param name="Snr">The filter's score, or for an injection the optimal SNR.</param>
public readonly record struct Arrival(string Ifo, double TimeGps, double Snr)
{
    /// <summary>For an event in strain, the reduced chi-squared. Null where the SNR was too low for the test.</summary>
    public double? Chisq { get; init; }
}
