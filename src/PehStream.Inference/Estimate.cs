using PehStream.Core.Configuration;
using PehStream.Inference.Statistics;

namespace PehStream.Inference;

/// <summary>One method's estimate of the local merger rate density, r0.</summary>
public sealed class Estimate
{
    internal Estimate(FitMethod method, StarFormation model, Interval r0, int events)
    {
        Method = method;
        Model = model;
        R0 = r0;
        Events = events;
    }

    internal Estimate(FitMethod method, StarFormation model, Posterior posterior, int events)
        : this(method, model, posterior.Interval, events) => Posterior = posterior;

    /// <summary>The method.</summary>
    public FitMethod Method { get; }

    /// <summary>The star formation history that it assumes.</summary>
    public StarFormation Model { get; }

    /// <summary>In Gpc^-3 yr^-1.</summary>
    public Interval R0 { get; }

    /// <summary>How many events the method used.</summary>
    public int Events { get; }

    /// <summary>Whether the data do not show that the rate is above zero. Quote only the interval's high end then.</summary>
    public bool IsUpperLimit => Posterior?.IsUpperLimit ?? false;

    /// <summary>Only the likelihood methods have one.</summary>
    internal Posterior? Posterior { get; }
}
