using PehStream.Core.Configuration;

namespace PehStream.Core.Sky;

/// <summary>The merger rate density against redshift, e(z), that follows from a star formation history.</summary>
internal static class Evolution
{
    /// <summary>
    /// No stars form in the 17 Myr before this. Only sf2, which stays level, would have any: 0.7% of its mergers, all at z =
    /// 5.6.
    /// </summary>
    private const double FirstBirthRedshift = 100;

    /// <summary>The star formation rate a delay before the merger, scaled to 1 today.</summary>
    public static Func<double, double> Of(StarFormation model, double delayGyr, Cosmology cosmology)
    {
        if (model == StarFormation.Constant)
        {
            return _ => 1;
        }

        double firstBirthGyr = cosmology.AgeGyr(FirstBirthRedshift);
        double Delayed(double redshift)
        {
            double birthAgeGyr = cosmology.AgeGyr(redshift) - delayGyr;
            return birthAgeGyr <= firstBirthGyr ? 0 : Shape(model, cosmology.RedshiftAtAge(birthAgeGyr), cosmology);
        }

        double today = Delayed(0);
        return today > 0
            ? redshift => Delayed(redshift) / today
            : throw new InputException("delay_gyr is longer than this universe is old. Shorten it, or lower cosmology.h0.");
    }

    // Every exponent is arranged to fall with z, so that births near the Big Bang cannot overflow.
    private static double Shape(StarFormation model, double z, Cosmology cosmology)
    {
        const double ShRise = 3.0 / 5, ShFall = 14.0 / 15, ShPeak = 5.4;
        double toFlatLambda = cosmology.Expansion(z) / Math.Pow(1 + z, 1.5);
        return model switch
        {
            StarFormation.Sf2 => toFlatLambda / (1 + (22 * Math.Exp(-3.4 * z))),
            StarFormation.Sf1 => toFlatLambda * Math.Exp(-0.4 * z) / (1 + (45 * Math.Exp(-3.8 * z))),
            StarFormation.Sh => Math.Exp((ShRise - ShFall) * (z - ShPeak))
                / (ShRise + ((ShFall - ShRise) * Math.Exp(-ShFall * (z - ShPeak)))),
            StarFormation.Md14 => Math.Pow(1 + z, 2.7) / (1 + Math.Pow((1 + z) / 2.9, 5.6)),
            _ => throw new ArgumentOutOfRangeException(nameof(model)),
        };
    }
}
