using PehStream.Core.Sky;

namespace PehStream.Inference.Response;

/// <summary>
/// The 90% bands of the loudest trigger, from the chain's response. An edge is null while triggers are too rare for it.
/// </summary>
internal sealed class ExpectedHorizon(Spectrum signal, Spectrum noise, double r0)
{
    public double TriggerRateHz => (r0 * signal.TotalHz) + noise.TotalHz;

    public (double? Low, double? High) Sources(double seconds) => Band(amplitude => r0 * signal.AboveHz(amplitude), seconds);

    public (double? Low, double? High) Noise(double seconds) => Band(noise.AboveHz, seconds);

    public (double? Low, double? High) Combined(double seconds) =>
        Band(amplitude => (r0 * signal.AboveHz(amplitude)) + noise.AboveHz(amplitude), seconds);

    public static (double? Low, double? High) Band(Func<double, double> louderThanHz, double seconds)
    {
        double? lowSigma = Horizon.AmplitudeSigma(louderThanHz, Horizon.LikelyEps, seconds);
        double? highSigma = Horizon.AmplitudeSigma(louderThanHz, Horizon.UnlikelyEps, seconds);
        return (lowSigma, highSigma);
    }
}
