using PehStream.Core.Configuration;

namespace PehStream.Core.Sky.Binaries;

/// <summary>IMRPhenomD's amplitude over the Newtonian one: an inspiral, a ringdown, and a quartic that bridges them.</summary>
internal sealed class PhenomAmplitude
{
    private const double InspiralEndMf = 0.014;

    private readonly double[] _inspiral;
    private readonly double[] _bridge;
    private readonly double _toneMf;
    private readonly double _widthMf;
    private readonly double _height;
    private readonly double _decay;

    public PhenomAmplitude(Binary binary, Ringdown ringdown)
    {
        var fit = new PhenomFit(binary);
        static double InSpeed(double ofMf, int power) => ofMf / Math.Pow(Math.PI, power / 3.0);
        _inspiral = [.. new PostNewtonian(binary).Amplitude(), InSpeed(fit.Rho1, 7), InSpeed(fit.Rho2, 8), InSpeed(fit.Rho3, 9)];

        _toneMf = ringdown.ToneMf;
        _widthMf = fit.Gamma3 * ringdown.DampingMf;
        _height = fit.Gamma1;
        _decay = fit.Gamma2;

        // With a decay above 1 the ringdown has no maximum, and the model drops the root.
        double root = Math.Sqrt(Math.Max(0, 1 - (_decay * _decay)));
        PeakMf = Math.Abs(_toneMf + (_widthMf * (root - 1) / _decay));
        _bridge = Bridge(fit.V2);
    }

    /// <summary>Where the ringdown's part peaks, and begins.</summary>
    public double PeakMf { get; }

    /// <summary>The speed is (pi Mf)^(1/3), which the caller has at hand.</summary>
    public double At(double mf, double speed)
    {
        if (mf < InspiralEndMf)
        {
            return Series.At(speed, _inspiral);
        }

        return mf < PeakMf ? Series.At((mf - InspiralEndMf) / (PeakMf - InspiralEndMf), _bridge) : RingdownAt(mf);
    }

    /// <summary>A Lorentzian, tilted by an exponential.</summary>
    private double RingdownAt(double mf)
    {
        double widths = (mf - _toneMf) / _widthMf;
        return _height / _widthMf * Math.Exp(-_decay * widths) / (1 + (widths * widths));
    }

    private double RingdownSlopeAt(double mf)
    {
        double widths = (mf - _toneMf) / _widthMf;
        return -RingdownAt(mf) / _widthMf * (_decay + (2 * widths / (1 + (widths * widths))));
    }

    /// <summary>The quartic, in a variable u from 0 to 1, that meets both sides smoothly and has the fitted middle.</summary>
    private double[] Bridge(double middle)
    {
        double spanMf = PeakMf - InspiralEndMf;
        double speed = Math.Cbrt(Math.PI * InspiralEndMf);
        double start = Series.At(speed, _inspiral);
        double startSlope = spanMf * Series.SlopeAt(speed, _inspiral) * speed / (3 * InspiralEndMf);
        double rise = RingdownAt(PeakMf) - start;
        double endSlope = spanMf * RingdownSlopeAt(PeakMf);

        // Hermite's cubic fits the ends, and a multiple of u^2 (1 - u)^2 then moves the middle without touching them.
        double square = (3 * rise) - (2 * startSlope) - endSlope;
        double cube = startSlope + endSlope - (2 * rise);
        double bump = 16 * (middle - Series.At(0.5, start, startSlope, square, cube));
        return [start, startSlope, square + bump, cube - (2 * bump), bump];
    }
}
