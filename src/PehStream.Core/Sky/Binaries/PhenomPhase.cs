using PehStream.Core.Configuration;

namespace PehStream.Core.Sky.Binaries;

/// <summary>
/// IMRPhenomD's phase in radians: an inspiral, a plunge and a ringdown. Each part is lifted and tilted to meet the one before.
/// </summary>
internal sealed class PhenomPhase
{
    private const double InspiralEndMf = 0.018;
    private const double Newtonian = 3.0 / 128;

    private readonly double _eta;

    /// <summary>The coefficients of v^-5 to v^6, and of ln v and v ln v.</summary>
    private readonly double[] _inspiral;
    private readonly double[] _inspiralLogs;

    private readonly (double Linear, double Log, double InverseCube) _plunge;
    private readonly (double Linear, double Inverse, double Power, double Step) _ringdown;
    private readonly double _plungeEndMf;
    private readonly double _stepMf;
    private readonly double _dampingMf;
    private readonly Line _plungeJoin;
    private readonly Line _ringdownJoin;

    /// <summary>Taking this slope away puts the merger near time zero.</summary>
    private readonly double _peakSlope;

    public PhenomPhase(Binary binary, Ringdown ringdown, double peakMf)
    {
        var fit = new PhenomFit(binary);
        var series = new PostNewtonian(binary);
        static double InSpeed(double ofMf, int power) => 3 * ofMf / (power * Math.Pow(Math.PI, power / 3.0) * Newtonian);
        _eta = binary.Eta;
        _inspiral =
            [.. series.Phase(), InSpeed(fit.Sigma1, 3), InSpeed(fit.Sigma2, 4), InSpeed(fit.Sigma3, 5), InSpeed(fit.Sigma4, 6)];
        _inspiralLogs = [series.PhaseLog5, PostNewtonian.PhaseLog6];
        _plunge = (fit.Beta1, fit.Beta2, fit.Beta3);
        _ringdown = (fit.Alpha1, fit.Alpha2, fit.Alpha3, fit.Alpha4);
        _plungeEndMf = ringdown.ToneMf / 2;
        _stepMf = fit.Alpha5 * ringdown.ToneMf;
        _dampingMf = ringdown.DampingMf;

        _plungeJoin = Line.Through(
            InspiralEndMf,
            Inspiral(InspiralEndMf) - Plunge(InspiralEndMf),
            InspiralSlope(InspiralEndMf) - PlungeSlope(InspiralEndMf));
        _ringdownJoin = Line.Through(
            _plungeEndMf,
            Plunge(_plungeEndMf) + _plungeJoin.At(_plungeEndMf) - Ring(_plungeEndMf),
            PlungeSlope(_plungeEndMf) + _plungeJoin.Slope - RingSlope(_plungeEndMf));
        _peakSlope = RingSlope(peakMf);
    }

    public double At(double mf)
    {
        double timesEta = mf < InspiralEndMf ? Inspiral(mf)
            : mf < _plungeEndMf ? Plunge(mf) + _plungeJoin.At(mf)
            : Ring(mf) + _ringdownJoin.At(mf);
        return ((timesEta - (_peakSlope * mf)) / _eta) - (Math.PI / 4);
    }

    public double SlopeAt(double mf)
    {
        double timesEta = mf < InspiralEndMf ? InspiralSlope(mf)
            : mf < _plungeEndMf ? PlungeSlope(mf) + _plungeJoin.Slope
            : RingSlope(mf) + _ringdownJoin.Slope;
        return (timesEta - _peakSlope) / _eta;
    }

    private double Inspiral(double mf)
    {
        double v = Math.Cbrt(Math.PI * mf);
        double powers = Series.At(v, _inspiral) / (Math.PI * mf * v * v);
        return Newtonian * (powers + (Series.At(v, _inspiralLogs) * Math.Log(v)));
    }

    private double InspiralSlope(double mf)
    {
        double v = Math.Cbrt(Math.PI * mf);
        double powersByLogV = ((v * Series.SlopeAt(v, _inspiral)) - (5 * Series.At(v, _inspiral))) / (Math.PI * mf * v * v);
        double logsByLogV = (v * Series.SlopeAt(v, _inspiralLogs) * Math.Log(v)) + Series.At(v, _inspiralLogs);
        return Newtonian * (powersByLogV + logsByLogV) / (3 * mf);
    }

    private double Plunge(double mf) =>
        (_plunge.Linear * mf) + (_plunge.Log * Math.Log(mf)) - (_plunge.InverseCube / (3 * mf * mf * mf));

    private double PlungeSlope(double mf) => _plunge.Linear + (_plunge.Log / mf) + (_plunge.InverseCube / (mf * mf * mf * mf));

    private double Ring(double mf)
    {
        double smooth = (_ringdown.Linear * mf) - (_ringdown.Inverse / mf) + (4 * _ringdown.Power * mf / (3 * FourthRoot(mf)));
        return smooth + (_ringdown.Step * Math.Atan((mf - _stepMf) / _dampingMf));
    }

    private double RingSlope(double mf)
    {
        double smooth = _ringdown.Linear + (_ringdown.Inverse / (mf * mf)) + (_ringdown.Power / FourthRoot(mf));
        double widths = (mf - _stepMf) / _dampingMf;
        return smooth + (_ringdown.Step / (_dampingMf * (1 + (widths * widths))));
    }

    private static double FourthRoot(double value) => Math.Sqrt(Math.Sqrt(value));

    private readonly record struct Line(double AtZero, double Slope)
    {
        public static Line Through(double mf, double value, double slope) => new(value - (slope * mf), slope);

        public double At(double mf) => AtZero + (Slope * mf);
    }
}
