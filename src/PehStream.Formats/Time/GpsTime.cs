using System.Globalization;
using PehStream.Core;

namespace PehStream.Formats.Time;

/// <summary>Converts UTC to GPS seconds, which run without leap seconds from 6 January 1980.</summary>
internal static class GpsTime
{
    /// <summary>In 1983. An earlier GPS time is on a simulation's clock.</summary>
    public const double FirstDatedGps = 1e8;

    private const double LastDatedGps = 1e10;

    private static readonly DateTime Epoch = new(1980, 1, 6, 0, 0, 0, DateTimeKind.Utc);
    private static readonly DateTime MjdEpoch = new(1858, 11, 17, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>The months that each began just after a leap second, as announced in IERS Bulletin C.</summary>
    private static readonly (int Year, int Month)[] LeapMonths =
    [
        (1981, 7), (1982, 7), (1983, 7), (1985, 7), (1988, 1), (1990, 1), (1991, 1), (1992, 7), (1993, 7),
        (1994, 7), (1996, 1), (1997, 7), (1999, 1), (2006, 1), (2009, 1), (2012, 7), (2015, 7), (2017, 1),
    ];

    /// <summary>The midnights that each followed a leap second.</summary>
    private static readonly DateTime[] Leaps =
        Array.ConvertAll(LeapMonths, leap => new DateTime(leap.Year, leap.Month, 1, 0, 0, 0, DateTimeKind.Utc));

    private static readonly double[] LeapsGps = Array.ConvertAll(Leaps, FromUtc);

    public static double FromUtc(DateTime utc) => (utc - Epoch).TotalSeconds + Leaps.Count(leap => leap <= utc);

    public static double ToMjd(DateTime utc) => (utc - MjdEpoch).TotalDays;

    /// <summary>From a modified Julian date in UTC. A day with a leap second has 86,401 seconds, as in Astropy.</summary>
    public static double FromMjd(double mjd)
    {
        double wholeDays = Math.Floor(mjd);
        double dayFraction = mjd - wholeDays;
        DateTime midnight = MjdEpoch.AddDays(wholeDays);
        bool hasLeapSecond = Leaps.Contains(midnight.AddDays(1));
        double daySeconds = hasLeapSecond ? SampleClock.SecondsPerDay + 1 : SampleClock.SecondsPerDay;
        return FromUtc(midnight) + (dayFraction * daySeconds);
    }

    /// <summary>Whether a leap second, 23:59:60, followed the second that holds this time.</summary>
    public static bool PrecedesLeapSecond(DateTime utc) => Leaps.Any(leap => utc < leap && utc >= leap.AddSeconds(-1));

    /// <summary>How far atomic time is ahead of UTC. It was 19 s when GPS time began.</summary>
    public static int TaiMinusUtcSeconds(double gps) => 19 + LeapsGps.Count(leapGps => leapGps <= gps);

    /// <summary>The UTC time; during a leap second, 23:59:59 comes twice.</summary>
    public static DateTime ToUtc(double gps)
    {
        int leapSecondsBegun = Leaps.Count(leap => FromUtc(leap) - 1 <= gps);
        return Epoch.AddSeconds(gps - leapSecondsBegun);
    }

    /// <summary>UTC to the second, as in 2015-09-14 09:50:45. A leap second is 23:59:60.</summary>
    public static string ToUtcText(double gps)
    {
        double wholeGps = Math.Floor(gps);
        bool isLeapSecond = LeapsGps.Contains(wholeGps + 1);
        return ToUtc(wholeGps)
            .ToString(isLeapSecond ? "yyyy-MM-dd HH:mm:'60'" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
    }

    /// <summary>A moment for a message: its date if it has one, and otherwise its GPS time.</summary>
    public static string Describe(double gps) => HasDate(gps) ? $"{ToUtcText(gps)} UTC" : $"GPS {gps:0.###}";

    /// <summary>A simulation that starts at 0 has no dates worth showing.</summary>
    public static bool HasDate(double gps) => gps is > FirstDatedGps and < LastDatedGps;
}
