using PehStream.Inference.Methods;

namespace PehStream.Inference;

/// <summary>One method's fit of a catalog of brightnesses: the rate above a brightness falls as a power of it.</summary>
public sealed class PowerLaw
{
    internal PowerLaw(FitMethod method, PowerLawFit fit)
    {
        Method = method;
        Slope = fit.Slope.Interval;
        RateHz = fit.RateHz;
        Reference = fit.Reference;
        Events = fit.Events;
    }

    /// <summary>The method.</summary>
    public FitMethod Method { get; }

    /// <summary>The power, which is 1.5 for fluxes in flat, static space.</summary>
    public Interval Slope { get; }

    /// <summary>The rate of events brighter than <see cref="Reference"/>.</summary>
    public Interval RateHz { get; }

    /// <summary>In the catalog's own unit.</summary>
    public double Reference { get; }

    /// <summary>How many events the method used.</summary>
    public int Events { get; }
}
