using System.Globalization;
using System.Text.RegularExpressions;
using PehStream.Formats.Text;

namespace PehStream.Formats.Time;

/// <summary>
/// A moment that was written as a date, and the length of the last unit that it gives: a day, a minute or a second.
/// </summary>
internal readonly record struct WrittenTime(double Gps, double StepSeconds);

/// <summary>Reads dates and times that can be read in only one way: the year is first, or the month is a word.</summary>
internal static partial class UtcText
{
    private const int FirstYear = 1900;
    private const int LastYear = 2200;

    private const string Clock =
        @"([T _,]+(?<h>[0-9]{1,2}):(?<mi>[0-9]{2})(:(?<s>[0-9]{2}([.,][0-9]*)?))?"
        + @"|[T_ ](?<h>[0-9]{2})(?<mi>[0-9]{2})(?<s>[0-9]{2}(\.[0-9]*)?))?"
        + @" ?(Z|UTC?|GMT|(?<sign>[+-])(?<zh>[0-9]{2}):?(?<zm>[0-9]{2})?)?\z";

    private static readonly string[] Months =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

    /// <summary>A date, with or without a time and a zone. A leap second is second 60.</summary>
    public static WrittenTime? Parse(string text)
    {
        Match match = YearFirst().Match(text) is { Success: true } usual ? usual : Other().Match(text);
        if (!match.Success || LocalMinuteOf(match) is not { } localMinute)
        {
            return null;
        }

        DateTime utcMinute = localMinute.AddMinutes(-ZoneMinutesOf(match));
        double seconds = Numbers.Parse(match.Groups["s"].Value.Replace(',', '.')) ?? 0;
        int secondsInMinute = GpsTime.PrecedesLeapSecond(utcMinute.AddSeconds(59)) ? 61 : 60;
        double stepSeconds = match.Groups["s"].Success ? 1 : match.Groups["mi"].Success ? 60 : Core.SampleClock.SecondsPerDay;
        return seconds < secondsInMinute ? new WrittenTime(GpsTime.FromUtc(utcMinute) + seconds, stepSeconds) : null;
    }

    /// <summary>Null if the calendar has no such day.</summary>
    public static DateTime? DayOf(int year, int month, int day) =>
        year is >= FirstYear and <= LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day, 0, 0, 0, DateTimeKind.Utc)
            : null;

    /// <summary>Transients have been listed since the 1960s.</summary>
    public static int FullYear(int year) => year >= 100 ? year : year + (year >= 65 ? 1900 : 2000);

    /// <summary>The time as written, without its seconds and its zone. Null if the calendar has no such minute.</summary>
    private static DateTime? LocalMinuteOf(Match match)
    {
        int hour = Part(match, "h");
        int minute = Part(match, "mi");
        int month = match.Groups["month"].Success
            ? Array.IndexOf(Months, match.Groups["month"].Value.ToLowerInvariant()) + 1
            : Part(match, "mo");
        DateTime? day = DayOf(Part(match, "y"), month, Part(match, "d"));
        return hour > 23 || minute > 59 ? null : day?.AddHours(hour).AddMinutes(minute);
    }

    private static int ZoneMinutesOf(Match match)
    {
        int minutes = (60 * Part(match, "zh")) + Part(match, "zm");
        return match.Groups["sign"].Value == "-" ? -minutes : minutes;
    }

    /// <summary>The number in a group, or 0 if the text leaves it out.</summary>
    private static int Part(Match match, string name)
    {
        Group group = match.Groups[name];
        return group.Success ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        @"\A(?<y>[0-9]{4})[-/.](?<mo>[0-9]{1,2})[-/.](?<d>[0-9]{1,2})" + Clock,
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex YearFirst();

    /// <summary>As in 20150914, 2015-Sep-14, 14 September 2015 and Sep 14, 2015.</summary>
    [GeneratedRegex(
        @"\A((?<y>[0-9]{4})(?<mo>[0-9]{2})(?<d>[0-9]{2})|(?<y>[0-9]{4})[-/ ](?<month>[a-z]{3})[a-z]{0,6}\.?[-/ ](?<d>[0-9]{1,2})"
            + @"|(?<d>[0-9]{1,2})[-/ ](?<month>[a-z]{3})[a-z]{0,6}\.?[-/ ](?<y>[0-9]{4})"
            + @"|(?<month>[a-z]{3})[a-z]{0,6}\.? (?<d>[0-9]{1,2}),? (?<y>[0-9]{4}))" + Clock,
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Other();
}
