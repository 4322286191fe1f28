using PehStream.Core.Configuration;
using PehStream.Inference.Statistics;

namespace PehStream.Inference;

/// <summary>An estimate of r0, in Gpc^-3 yr^-1. Only the likelihood methods have a posterior.</summary>
internal sealed record Estimate(FitMethod Method, StarFormation Model, Interval R0, int Events, Posterior? Posterior = null)
{
    public Estimate(FitMethod method, StarFormation model, Posterior posterior, int events)
        : this(method, model, posterior.Interval, events, posterior)
    {
    }

    public bool IsUpperLimit => Posterior?.IsUpperLimit ?? false;
}
