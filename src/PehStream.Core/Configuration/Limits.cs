using System.Globalization;

namespace PehStream.Core.Configuration;

/// <summary>The range that a number must lie in, for the library's options and the tool's flags alike.</summary>
internal readonly record struct Limits(double Min, double Max)
{
    public static Limits Threads { get; } = new(1, 1024);

    public static Limits TimeGps { get; } = new(0, 1e10);

    /// <summary>From one sample to 1000 years.</summary>
    public static Limits DurationSeconds { get; } = new(SampleClock.ToSeconds(1), 1000 * SampleClock.SecondsPerYear);

    public static Limits SampleRateHz { get; } = new(SampleClock.RateHz, StrainLimits.MaxRateHz);

    public static Limits MassSolar { get; } = new(1, 250);

    public static Limits DistanceMpc { get; } = new(0.001, 1e6);

    public static Limits FarPerYear { get; } = new(1e-10, 1e6);

    public static Limits Brightness { get; } = new(1e-100, 1e100);

    public static Limits FrameSeconds { get; } = new(1, 4096);

    public static Limits KeptFrames { get; } = new(1, int.MaxValue);

    public static Limits FrameWaitSeconds { get; } = new(0, SampleClock.SecondsPerDay);

    public static Limits DuplicateSeconds { get; } = new(0, SampleClock.SecondsPerYear);

    public static Limits Subsets { get; } = new(1, 1000);

    public bool Contains(double value) => value >= Min && value <= Max;

    /// <summary>Refuses the value of an option, if it has one.</summary>
    public void Check(string option, double? value)
    {
        if (value is { } given && !Contains(given))
        {
            throw new InputException(string.Create(
                CultureInfo.InvariantCulture, $"`{option}` must be from {Min:G} to {Max:G}, not {given:G}."));
        }
    }

    /// <summary>Refuses a number that was cast to an enum and is none of its members.</summary>
    public static void CheckDefined<T>(string option, params IEnumerable<T> values)
        where T : struct, Enum
    {
        if (!values.All(Enum.IsDefined))
        {
            throw new InputException($"`{option}` must be one of {string.Join(", ", Enum.GetNames<T>())}.");
        }
    }
}
