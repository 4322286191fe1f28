using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;

namespace PehStream.Core.Detectors;

/// <summary>Turns a merger into the pulse that one detector hears.</summary>
/// <param name="Site">Null for a lone detector, which has the sky to itself.</param>
/// <param name="Gain">How much louder a merger is in it than in a detector with the common noise level.</param>
internal sealed record Listener(Site? Site, double Gain)
{
    public static Listener[] AllOf(Settings settings)
    {
        Listener InNetwork(DetectorSettings detector) => new(Site.Of(detector.Ifo), settings.Detector.Asd / detector.Asd);

        return settings.IsNetwork ? [.. settings.Network.Select(InNetwork)] : [new Listener(Site: null, Gain: 1)];
    }

    public Pulse PulseOf(in Merger merger)
    {
        if (Site is null)
        {
            return PulseOf(merger, Antenna.Response(merger.Orientation), delaySamples: 0);
        }

        var response = SiteResponse.Of(Site, SkyPosition.Of(merger.Orientation));
        return PulseOf(merger, Math.Abs(response.Plus), response.DelaySeconds * SampleClock.RateHz);
    }

    private Pulse PulseOf(in Merger merger, double antenna, double delaySamples)
    {
        Population population = merger.Population;
        double offsetSamples = merger.Fraction + delaySamples;
        double wholeSamples = Math.Floor(offsetSamples);
        return new Pulse(
            merger.Sample + (long)wholeSamples,
            offsetSamples - wholeSamples,
            population.Settings.Name,
            Gain * population.AmplitudeSigma(merger.LuminosityDistanceMpc, antenna),
            population.HalfWidthSamples(merger.Redshift),
            new PulseOrigin(merger.Redshift, merger.LuminosityDistanceMpc, antenna));
    }
}
