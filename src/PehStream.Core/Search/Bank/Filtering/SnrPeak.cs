namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>A peak of one template's SNR in one detector.</summary>
/// <param name="Seconds">Its time, from the start of the run.</param>
/// <param name="Template">The index of its template.</param>
/// <param name="Snr">The modulus of the complex SNR.</param>
/// <param name="PhaseRadians">Its argument.</param>
/// <param name="Chisq">The reduced chi-squared, or NaN for a peak that is too faint for the test to tell anything.</param>
/// <param name="LogSigma">The log of the SNR that the template itself has in this noise.</param>
/// <param name="Evidence">The log of how much likelier a signal is to give it than noise, to within a constant.</param>
internal readonly record struct SnrPeak(
    double Seconds, int Template, float Snr, float PhaseRadians, float Chisq, float LogSigma, float Evidence = 0)
{
    public double ReweightedSnr => ChiSquared.Reweighted(Snr, Chisq);
}
