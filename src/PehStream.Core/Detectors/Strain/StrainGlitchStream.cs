using PehStream.Core.Configuration;
using PehStream.Core.Randomness;

namespace PehStream.Core.Detectors.Strain;

/// <summary>When one detector's strain glitches, in what shape and how loudly. Any number of threads can use it.</summary>
internal sealed class StrainGlitchStream(ulong seed, DetectorSettings detector)
    : PoissonStream<StrainGlitch>(
        SplitMix.Key(seed, detector.Ifo, "strain glitch"), TotalWeight(detector) > 0 ? detector.GlitchRateHz : 0)
{
    private const double FaintestLoudSnr = 100;
    private const double MaxSnr = 10_000;

    private readonly LockSchedule _locks = new(seed, detector);

    /// <summary>Those whose centre is in a range and in lock, in order. No others are made or listed.</summary>
    public List<StrainGlitch> InLock(SampleRange range)
    {
        SampleRange inRun = range with { Start = Math.Max(0, range.Start) };
        List<StrainGlitch> glitches = [];
        Draw(inRun, glitches);
        if (glitches.Count > 0)
        {
            _locks.RemoveOutOfLock(glitches, inRun, static glitch => glitch.Sample);
        }

        return glitches;
    }

    protected override StrainGlitch DrawAt(long sample, double fraction, ref SplitMix random)
    {
        double pick = TotalWeight(detector) * random.NextUniform();
        if (pick < detector.LoudWeight)
        {
            double snr = GlitchShape.DrawBetween(Math.Max(FaintestLoudSnr, detector.GlitchMinSnr), MaxSnr, ref random);
            return new StrainGlitch(sample, fraction, GlitchShape.Loud.Draw(ref random), snr);
        }

        bool isBlip = pick < detector.LoudWeight + detector.BlipWeight;
        GlitchShape shape = isBlip ? GlitchShape.Blip.Draw(ref random) : GlitchShape.Arch.Draw(ref random);
        return new StrainGlitch(sample, fraction, shape, DrawPowerLawSnr(ref random));
    }

    private static double TotalWeight(DetectorSettings detector) =>
        detector.LoudWeight + detector.BlipWeight + detector.ScatteringWeight;

    private double DrawPowerLawSnr(ref SplitMix random)
    {
        double shareBeyondMax = Math.Pow(MaxSnr / detector.GlitchMinSnr, -detector.GlitchSlope);
        double shareLouder = shareBeyondMax + ((1 - shareBeyondMax) * random.NextUniform());
        return detector.GlitchMinSnr * Math.Pow(shareLouder, -1 / detector.GlitchSlope);
    }
}
