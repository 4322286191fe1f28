using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Detectors.Strain;

/// <summary>Writes mergers and glitches in strain as rows of the truth table.</summary>
internal static class TruthRows
{
    /// <summary>A template that is not quite right peaks up to about this far from the truth.</summary>
    private const double TimingSeconds = 0.15;

    /// <summary>A very heavy pair is heard only as it rings, for up to this many times its mass in seconds.</summary>
    private const double RingingMasses = 100;

    /// <summary>This leaves room for the delay to a site.</summary>
    private const double LongestReachSeconds = ListedInjection.LongestReachSeconds - 0.1;

    public static ListedInjection Of(SkyMerger merger, long sample, Arrival[] arrivals, double antenna)
    {
        GivenMerger source = merger.Source;
        Binary binary = source.Binary.HeavierFirst();
        var row = new Injection
        {
            TimeGps = source.TimeGps,
            Population = merger.Population ?? Injection.GivenPopulation,
            Redshift = merger.Redshift,
            LuminosityDistanceMpc = source.LuminosityDistanceMpc,
            Antenna = antenna,
            AmplitudeSigma = arrivals.Max(arrival => arrival.Snr),
            OptimalSnr = Math.Sqrt(arrivals.Sum(arrival => arrival.Snr * arrival.Snr)),
            RightAscensionRadians = source.RightAscensionRadians,
            DeclinationRadians = source.DeclinationRadians,
            PsiRadians = source.PsiRadians,
            Mass1Solar = binary.Mass1Solar,
            Mass2Solar = binary.Mass2Solar,
            Spin1z = binary.Spin1z,
            Spin2z = binary.Spin2z,
            InclinationRadians = source.InclinationRadians,
            PhaseRadians = source.PhaseRadians,
            Arrivals = new ValueList<Arrival>(arrivals),
        };
        double reachSeconds = Math.Clamp(RingingMasses * binary.MassSeconds, TimingSeconds, LongestReachSeconds);
        return new ListedInjection(sample, row, reachSeconds);
    }

    public static ListedInjection Of(StrainGlitch glitch, long sample, Arrival arrival)
    {
        var row = new Injection
        {
            TimeGps = arrival.TimeGps,
            Population = Injection.GlitchPopulation,
            AmplitudeSigma = glitch.OptimalSnr,
            OptimalSnr = glitch.OptimalSnr,
            Ifo = arrival.Ifo,
            GlitchKind = glitch.Shape.Kind,
            Arrivals = new ValueList<Arrival>(arrival),
        };
        return new ListedInjection(sample, row, glitch.Shape.HalfSeconds + TimingSeconds);
    }
}
