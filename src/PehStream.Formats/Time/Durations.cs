using System.Globalization;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Time;

/// <summary>Lengths of time as users write them: 90s, 30m, 6h, 120d, 10y.</summary>
internal static class Durations
{
    public const string Expected = "a time from one sample to 1000 years, such as 90s, 30m, 6h, 120d or 10y";

    private const double MaxSeconds = 1000 * SampleClock.SecondsPerYear;

    private static readonly (double Seconds, string[] Names)[] Units =
    [
        (SampleClock.SecondsPerYear, ["y", "yr", "year", "years"]),
        (SampleClock.SecondsPerDay, ["d", "day", "days"]),
        (3600, ["h", "hr", "hour", "hours"]),
        (60, ["m", "min", "minute", "minutes"]),
        (1, ["s", "", "sec", "second", "seconds"]),
    ];

    /// <summary>The duration in samples, or null if the text is not <see cref="Expected"/>. A bare number is seconds.</summary>
    public static long? ParseSamples(string text)
    {
        text = text.Trim();
        int digits = text.AsSpan().LastIndexOfAnyInRange('.', '9') + 1;
        string unit = text[digits..].TrimStart().ToLowerInvariant();
        double? seconds = Numbers.Parse(text.AsSpan(0, digits)) * Array.Find(Units, each => each.Names.Contains(unit)).Seconds;
        return seconds is > 0 and <= MaxSeconds && SampleClock.ToSamples(seconds.Value) is > 0 and long samples ? samples : null;
    }

    /// <summary>Text that <see cref="ParseSamples"/> reads back exactly.</summary>
    public static string Exact(long samples)
    {
        double seconds = SampleClock.ToSeconds(samples);
        (double unit, string[] names) = Units.FirstOrDefault(each => seconds % each.Seconds == 0, Units[^1]);
        return Numbers.Exact(seconds / unit) + names[0];
    }

    /// <summary>A few digits in the largest unit that suits.</summary>
    public static string Rounded(double seconds)
    {
        (double unit, string[] names) = Units.FirstOrDefault(each => seconds >= 2 * each.Seconds, Units[^1]);
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / unit:0.##} {(unit == 60 ? "min" : names[0])}");
    }
}
