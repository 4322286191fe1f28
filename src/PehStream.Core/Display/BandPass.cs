using System.Numerics;

namespace PehStream.Core.Display;

/// <summary>A filter for the eye. Whitened noise outside a template's frequencies would hide even a loud chirp.</summary>
internal sealed record BandPass(double LowHz, double HighHz)
{
    /// <summary>The share of a template's energy that is left out at each end.</summary>
    private const double TailShare = 0.02;

    private const double EdgeStepHz = 5;

    /// <summary>That of a Butterworth filter of order 4, run forwards and backwards. A steeper one would ring.</summary>
    private const int Steepness = 8;

    /// <summary>With fewer, a trace would show corners.</summary>
    private const int FewestPoints = 500;

    public static BandPass Suiting(PaddedSpectrum template)
    {
        double[] powers = template.Powers();
        double lowHz = template.BinHz * Shares.IndexHolding(powers, TailShare);
        double highHz = template.BinHz * Shares.IndexHolding(powers, 1 - TailShare);
        double lowEdgeHz = EdgeStepHz * Math.Max(1, Math.Floor(lowHz / EdgeStepHz));
        double highEdgeHz = EdgeStepHz * Math.Ceiling(highHz / EdgeStepHz);
        return new BandPass(lowEdgeHz, Math.Max(highEdgeHz, 2 * lowEdgeHz));
    }

    /// <summary>
    /// Evenly spaced values from the start of some samples to their end, in standard deviations of the noise that passes.
    /// </summary>
    public float[] Trace(PaddedSpectrum spectrum, SampleRange shown)
    {
        int upsampling = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Ceiling((double)FewestPoints / shown.Length));
        Complex[] series = spectrum.Filtered(GainAt, upsampling);
        Complex[] points = series[(upsampling * (int)shown.Start)..((upsampling * (int)shown.End) + 1)];

        // The real part has half of the energy.
        return Array.ConvertAll(points, point => (float)(Math.Sqrt(2) * point.Real));
    }

    private double GainAt(double hz) => 1 / ((1 + Math.Pow(LowHz / hz, Steepness)) * (1 + Math.Pow(hz / HighHz, Steepness)));
}
