using PehStream.Inference.Response;
using PehStream.Inference.Statistics;

namespace PehStream.Inference.Methods;

/// <summary>
/// The exact likelihood of the records: the density of each, and the chance that nothing else beat the running maximum.
/// </summary>
internal static class RecordFit
{
    /// <summary>Keeps a quotient finite where the model has no mergers.</summary>
    private const double LeastSignalHz = 1e-100;

    public static Posterior Fit(RecordHistory history, Spectrum signal, Spectrum noise)
    {
        double[] crossovers = [.. history.Records.Select(record => CrossoverR0(record.Loudness, signal, noise))];
        return Fit(crossovers, history.Expected(signal.AboveHz));
    }

    /// <summary>From each record's crossover, and the number of mergers that would have been records at unit r0.</summary>
    public static Posterior Fit(double[] crossovers, double exposure)
    {
        double LogLikelihood(double r0) => crossovers.Sum(crossover => Math.Log(r0 + crossover)) - (r0 * exposure);
        return Posterior.OfRate(LogLikelihood, crossovers.Length, exposure);
    }

    /// <summary>The r0 at which a record is as likely a merger as a false alarm.</summary>
    private static double CrossoverR0(double amplitudeSigma, Spectrum signal, Spectrum noise) =>
        noise.HzInBinOf(amplitudeSigma) / Math.Max(LeastSignalHz, signal.HzInBinOf(amplitudeSigma));
}
