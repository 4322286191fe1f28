using PehStream.Core.Results;

namespace PehStream.Inference.Network;

/// <summary>The rates of mergers and of accidents while one combination of detectors is live. Mergers are at unit r0.</summary>
internal interface IEventRates
{
    /// <summary>Of all that the fits use.</summary>
    double MergerHz { get; }

    bool IsFitted(EventCell cell);

    double MergersAboveHz(double rank);

    double AccidentsAboveHz(double rank);

    double MergerHzIn(EventCell cell);

    /// <summary>The r0 at which an event is as likely a merger as an accident.</summary>
    double CrossoverR0(EventCell cell);

    /// <summary>The Monte Carlo variance of the number of mergers above some ranks, each for some time.</summary>
    double VarianceAbove(IReadOnlyList<(double Level, double Seconds)> exposures);
}
