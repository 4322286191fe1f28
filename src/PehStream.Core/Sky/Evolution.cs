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

        if (model == StarFormation.PowerLaw)
        {
            return redshift => Math.Pow(1 + redshift, StarFormations.Kappa);
        }

        double firstBirthGyr = cosmology.AgeGyr(FirstBirthRedshift);
        double Delayed(double redshift)
        {
            double birthAgeGyr = cosmology.AgeGyr(redshift) - delayGyr;
            return birthAgeGyr <= firstBirthGyr ? 0 : Shape(model, cosmology.RedshiftAtAge(birthAgeGyr), cosmology);
        }

        double today = Delayed(0);
        if (today == 0)
        {
            throw new InputException("delay_gyr is longer than this universe is old. Shorten it, or lower cosmology.h0.");
        }

        return redshift => Delayed(redshift) / today;
    }

    // Every exponent is arranged to fall with z, so that births near the Big Bang cannot overflow.
    private static double Shape(StarFormation model, double z, Cosmology cosmology)
    {
        double toFlatLambda = cosmology.Expansion(z) / Math.Pow(1 + z, 1.5);
        return model switch
        {
            StarFormation.Sf2 => toFlatLambda / (1 + (22 * Math.Exp(-3.4 * z))),
            StarFormation.Sf1 => toFlatLambda * Math.Exp(-0.4 * z) / (1 + (45 * Math.Exp(-3.8 * z))),
            StarFormation.Sh => SpringelHernquist(z),
            StarFormation.Md14 => Math.Pow(1 + z, 2.7) / (1 + Math.Pow((1 + z) / 2.9, 5.6)),
            _ => throw new ArgumentOutOfRangeException(nameof(model)),
        };
    }

    private static double SpringelHernquist(double z)
    {
        const double Rise = 3.0 / 5;
        const double Fall = 14.0 / 15;
        const double PeakRedshift = 5.4;
        double pastPeak = z - PeakRedshift;
        return Math.Exp((Rise - Fall) * pastPeak) / (Rise + ((Fall - Rise) * Math.Exp(-Fall * pastPeak)));
    }
}
