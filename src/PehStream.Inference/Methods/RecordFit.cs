using PehStream.Inference.Response;
using PehStream.Inference.Statistics;

namespace PehStream.Inference.Methods;

/// <summary>
/// The exact likelihood of the records: the density of each, and the chance that nothing else beat the running maximum.
/// </summary>
internal static class RecordFit
{
    public static Posterior Fit(RecordHistory history, Spectrum signal, Spectrum noise)
    {
        // The r0 at which a record is as likely a merger as a false alarm.
        double[] crossovers =
        [
            .. history.Records.Select(each => noise.HzInBinOf(each.Loudness) / Math.Max(1e-100, signal.HzInBinOf(each.Loudness))),
        ];
        double exposure = history.Expected(signal.AboveHz);
        return Posterior.OfRate(
            r0 => crossovers.Sum(crossover => Math.Log(r0 + crossover)) - (r0 * exposure), crossovers.Length, exposure);
    }
}
