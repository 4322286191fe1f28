namespace PehStream.Core.Sky;

/// <summary>How far the Earth has turned against the stars, by the IAU's formula of 1982 with UTC standing in for UT1.</summary>
internal static class SiderealTime
{
    private const double J2000Gps = 630_763_213;
    private const double SecondsPerCentury = 36_525 * SampleClock.SecondsPerDay;

    /// <summary>No site is older than 1999, so earlier leap seconds are left out. That is worth 0.001 rad at GPS 0.</summary>
    private static readonly double[] LeapsSinceJ2000Gps =
        [820_108_813, 914_803_214, 1_025_136_015, 1_119_744_016, 1_167_264_017];

    /// <summary>The right ascension that is overhead at Greenwich, up to whole turns.</summary>
    public static double GreenwichRadians(double gps)
    {
        int leapSeconds = 0;
        foreach (double leapGps in LeapsSinceJ2000Gps)
        {
            leapSeconds += gps > leapGps ? 1 : 0;
        }

        double utcSeconds = gps - J2000Gps - leapSeconds;
        double centuries = utcSeconds / SecondsPerCentury;
        double gainedSeconds = centuries * (8_640_184.812866 + (centuries * (0.093104 - (6.2e-6 * centuries))));
        double siderealSeconds = 67_310.54841 + utcSeconds + gainedSeconds;
        return siderealSeconds % SampleClock.SecondsPerDay * Math.Tau / SampleClock.SecondsPerDay;
    }
}
