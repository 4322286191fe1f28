using MathNet.Numerics;
using PehStream.Core.Configuration;

namespace PehStream.Core.Sky.Binaries;

/// <summary>
/// The inspiral as series in the orbital speed v = (pi Mf)^(1/3), each relative to its Newtonian term. The coefficients are
/// those that IMRPhenomD is built on (Khan et al. 2016, arXiv:1508.07253).
/// </summary>
internal readonly struct PostNewtonian(Binary binary)
{
    /// <summary>The phase's coefficient of v^6 ln v, from waves that scatter twice off the binary's own field.</summary>
    public const double PhaseLog6 = -6848.0 / 21;

    private const double Pi = Math.PI;

    private readonly double _eta = binary.Eta;
    private readonly double _mean = binary.MeanSpin;
    private readonly double _gap = binary.HalfSpinGap;

    /// <summary>The gap between the spins, signed and weighted by that between the masses.</summary>
    private readonly double _skew = binary.Delta * binary.HalfSpinGap;

    /// <summary>The phase's coefficient of v^5 ln v.</summary>
    public double PhaseLog5 => 3 * Phase5;

    private double Phase5 =>
        (Pi * InEta(38645.0 / 756, -65.0 / 9))
        + SpinOrbit(InEta(-732985.0 / 2268, 24260.0 / 81, 340.0 / 9), InEta(-732985.0 / 2268, -140.0 / 9));

    /// <summary>The coefficients of v^0 to v^6.</summary>
    public double[] Amplitude()
    {
        double second = InEta(-323.0 / 224, 451.0 / 168);
        double third = SpinOrbit(InEta(27.0 / 8, -11.0 / 6), 27.0 / 8);
        double fourth = InEta(-27312085.0 / 8128512, -1975055.0 / 338688, 105271.0 / 24192)
            + SpinSpin(InEta(-81.0 / 32, 17.0 / 8), -81.0 / 16, InEta(-81.0 / 32, 8));
        double fifth = (Pi * InEta(-85.0 / 64, 85.0 / 16))
            + SpinOrbit(InEta(285197.0 / 16128, -15317.0 / 672, -2227.0 / 1008), InEta(285197.0 / 16128, -1579.0 / 4032));
        double sixthWithoutSpin = InEta(
            -177520268561.0 / 8583708672,
            (545384828789.0 / 5007163392) - (205 * Pi * Pi / 48),
            -3248849057.0 / 178827264,
            34473079.0 / 6386688);
        double sixthSpinSpin = SpinSpin(
            InEta(1614569.0 / 64512, -61391.0 / 1344, 57451.0 / 4032),
            InEta(1614569.0 / 32256, -165961.0 / 2688),
            InEta(1614569.0 / 64512, -1873643.0 / 16128, 2167.0 / 42));
        double sixth = sixthWithoutSpin + (Pi * SpinOrbit(InEta(31.0 / 12, -7.0 / 3), 31.0 / 12)) + sixthSpinSpin;
        return [1, 0, second, third, fourth, fifth, sixth];
    }

    /// <summary>The coefficients of v^0 to v^7, without the two logarithms.</summary>
    public double[] Phase()
    {
        double second = InEta(3715.0 / 756, 55.0 / 9);
        double third = (-16 * Pi) + SpinOrbit(InEta(113.0 / 3, -76.0 / 3), 113.0 / 3);
        double fourth = InEta(15293365.0 / 508032, 27145.0 / 504, 3085.0 / 72)
            + SpinSpin(InEta(-405.0 / 8, 5.0 / 2), -405.0 / 4, InEta(-405.0 / 8, 200));
        double sixthWithoutSpin = InEta(
            (11583231236531.0 / 4694215680) - (640 * Pi * Pi / 3) + (PhaseLog6 * (Constants.EulerMascheroni + Math.Log(4))),
            (2255 * Pi * Pi / 12) - (15737765635.0 / 3048192),
            76055.0 / 1728,
            -127825.0 / 1296);
        double sixth = sixthWithoutSpin + (Pi * SpinOrbit(InEta(2270.0 / 3, -520), 2270.0 / 3));
        double seventhSpinOrbit = SpinOrbit(
            InEta(-25150083775.0 / 3048192, 10566655595.0 / 762048, -1042165.0 / 3024, 5345.0 / 36),
            InEta(-25150083775.0 / 3048192, 26804935.0 / 6048, -1985.0 / 48));
        double seventh = (Pi * InEta(77096675.0 / 254016, 378515.0 / 1512, -74045.0 / 756)) + seventhSpinOrbit;
        return [1, 0, second, third, fourth, Phase5, sixth, seventh];
    }

    private double InEta(params ReadOnlySpan<double> coefficients) => Series.At(_eta, coefficients);

    private double SpinOrbit(double ofMean, double ofSkew) => (ofMean * _mean) + (ofSkew * _skew);

    private double SpinSpin(double ofMeanSquared, double ofMeanTimesSkew, double ofGapSquared) =>
        (ofMeanSquared * _mean * _mean) + (ofMeanTimesSkew * _mean * _skew) + (ofGapSquared * _gap * _gap);
}
