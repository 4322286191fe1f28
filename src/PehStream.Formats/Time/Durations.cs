using System.Globalization;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Time;

/// <summary>Lengths of time as users write them: 90s, 30m, 6h, 120d, 10y.</summary>
internal static class Durations
{
    public const string Expected = "a time from one sample to 1000 years, such as 90s, 30m, 6h, 120d or 10y";

    private const double MaxSeconds = 1000 * SampleClock.SecondsPerYear;
    private const double SecondsPerHour = 3600;
    private const double SecondsPerMinute = 60;

    private static readonly Unit Minute = new(SecondsPerMinute, ["m", "min", "minute", "minutes"]);
    private static readonly Unit Second = new(1, ["s", "", "sec", "second", "seconds"]);

    /// <summary>From the largest to the smallest.</summary>
    private static readonly Unit[] Units =
    [
        new(SampleClock.SecondsPerYear, ["y", "yr", "year", "years"]),
        new(SampleClock.SecondsPerDay, ["d", "day", "days"]),
        new(SecondsPerHour, ["h", "hr", "hour", "hours"]),
        Minute,
        Second,
    ];

    /// <summary>The duration in samples, or null if the text is not <see cref="Expected"/>. A bare number is seconds.</summary>
    public static long? ParseSamples(string text)
    {
        text = text.Trim();
        int numberLength = text.AsSpan().LastIndexOfAnyInRange('.', '9') + 1;
        double? number = Numbers.Parse(text.AsSpan(0, numberLength));
        string unitName = text[numberLength..].TrimStart().ToLowerInvariant();
        Unit? unit = Array.Find(Units, each => each.Names.Contains(unitName));
        if (number is null || unit is null)
        {
            return null;
        }

        double seconds = number.Value * unit.Seconds;
        if (seconds is <= 0 or > MaxSeconds)
        {
            return null;
        }

        long samples = SampleClock.ToSamples(seconds);
        return samples > 0 ? samples : null;
    }

    /// <summary>Text that <see cref="ParseSamples"/> reads back exactly.</summary>
    public static string Exact(long samples)
    {
        double seconds = SampleClock.ToSeconds(samples);
        Unit unit = Units.FirstOrDefault(each => seconds % each.Seconds == 0, Second);
        return Numbers.Exact(seconds / unit.Seconds) + unit.Symbol;
    }

    /// <summary>A few digits in the largest unit that suits.</summary>
    public static string Rounded(double seconds)
    {
        Unit unit = Units.FirstOrDefault(each => seconds >= 2 * each.Seconds, Second);
        string symbol = unit == Minute ? "min" : unit.Symbol;
        return string.Create(CultureInfo.InvariantCulture, $"{seconds / unit.Seconds:0.##} {symbol}");
    }

    private sealed record Unit(double Seconds, string[] Names)
    {
        public string Symbol => Names[0];
    }
}
