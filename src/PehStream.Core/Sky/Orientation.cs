using PehStream.Core.Randomness;

namespace PehStream.Core.Sky;

/// <summary>Where on the sky a wave comes from, and how it is polarised.</summary>
/// <param name="CosTheta">The cosine of the polar angle.</param>
/// <param name="TwoPhi">The sine and cosine of twice the azimuth.</param>
/// <param name="TwoPsi">The sine and cosine of twice the polarisation angle.</param>
internal readonly record struct Orientation(double CosTheta, (double Sin, double Cos) TwoPhi, (double Sin, double Cos) TwoPsi)
{
    /// <summary>Uniform in position and polarisation.</summary>
    public static Orientation Draw(ref SplitMix random)
    {
        double cosTheta = (2 * random.NextUniform()) - 1;
        return new Orientation(cosTheta, DrawAngle(ref random), DrawAngle(ref random));
    }

    /// <summary>A point in a disc has a uniform angle, and so has its square, which needs neither a root nor a sine.</summary>
    private static (double Sin, double Cos) DrawAngle(ref SplitMix random)
    {
        while (true)
        {
            double x = (2 * random.NextUniform()) - 1;
            double y = random.NextUniform();
            double squaredRadius = (x * x) + (y * y);
            if (squaredRadius < 1)
            {
                return (2 * x * y / squaredRadius, ((x * x) - (y * y)) / squaredRadius);
            }
        }
    }
}
