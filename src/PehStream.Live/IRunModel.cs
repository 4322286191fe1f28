namespace PehStream.Live;

/// <summary>The 90% band of the loudest amplitude so far, in sigma. An edge is null while events are too rare for it.</summary>
internal readonly record struct AmplitudeBand(double? Low, double? High);

/// <summary>The horizon at one live time: of mergers, of false alarms, and of both together.</summary>
internal sealed record HorizonBands(double LiveSeconds, AmplitudeBand Sources, AmplitudeBand Noise, AmplitudeBand Combined);

/// <summary>An estimate of r0 with its 90% interval, in Gpc^-3 yr^-1.</summary>
internal readonly record struct RateEstimate(double LiveSeconds, double R0, double Low, double High)
{
    /// <summary>Signs that the triggers are not what the fit assumes.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>What the science expects of a run. The first use of each member may take a second.</summary>
internal interface IRunModel
{
    double TriggerRateHz { get; }

    HorizonBands HorizonAt(double liveSeconds);

    /// <summary>The estimate at growing live times, up to now.</summary>
    IReadOnlyList<RateEstimate> Estimates();
}
