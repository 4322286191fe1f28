using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Time;

namespace PehStream.Formats.Tables.Times;

/// <summary>Reads times that are written as numbers.</summary>
internal static partial class NumericTimes
{
    private const double NanosecondsPerSecond = 1e9;

    public static TimeColumn Read(InputTable table, int column, TimeHints hints, Doubts doubts)
    {
        double?[] values = NumberColumn.Read(table, column);
        var choice = new ClockChoice(table, column, values, hints, doubts);
        Clock clock = choice.Choose();
        if (hints.Usual is null && HasDates(clock, values))
        {
            TimeColumn.NotePlaceholders(table, column, row => IsPlaceholder(values[row]), doubts);
            values = Array.ConvertAll(values, value => IsPlaceholder(value) ? null : value);
        }

        if (clock == Clock.Gps && hints is { Format: null, Usual: null })
        {
            RefuseStrays(table, column, values);
        }

        AddNanoseconds(table, column, values);
        AddWeeks(table, clock, values);

        // A clock that counts seconds has its scale in its origin.
        TimeScale stated = choice.Stated.CheckedScale(doubts);
        TimeScale scale = clock.FollowsCalendar ? stated : TimeScale.Utc;
        double? GpsOf(double? value, int row) =>
            value is { } known ? scale.Correct(ToGps(table, row, column, known, clock)) : null;
        double?[] timesGps = [.. values.Select(GpsOf)];

        double stepSeconds = clock.UnitSeconds * StepOf(values, table.Columns[column]);
        if (clock.Format is TimeFormat.Year or TimeFormat.Jyear && stepSeconds >= clock.UnitSeconds
            && Array.FindIndex(values, value => value is not null) is >= 0 and var first)
        {
            throw table.Error(first, column, "is a whole year, as all the others are. Name a finer `TimeColumn`.");
        }

        string name = scale == TimeScale.Utc ? clock.Name : $"{clock.Name} in {scale.Name}";
        return new TimeColumn(timesGps, clock.Format, name, stepSeconds)
        {
            HasDates = clock == Clock.Gps ? HasDates(clock, values) : !clock.IsRelative,
        };
    }

    private static bool IsPlaceholder(double? value) => value is <= 0 or 99_999 or 99_999_999 or 9_999_999_999;

    /// <summary>On a simulation's clock, zero and less are times like any other.</summary>
    private static bool HasDates(Clock clock, double?[] values) => clock == Clock.Gps
        ? values.Where(value => value > 0).Min() >= GpsTime.FirstDatedGps
        : clock.Format is not null && !clock.IsRelative;

    /// <summary>A few small numbers among GPS times are on another clock, or stand for a missing time.</summary>
    private static void RefuseStrays(InputTable table, int column, double?[] values)
    {
        const double MostStrayGps = 3e7;
        const double LeastRealGps = 3e8;
        int stray = Array.FindIndex(values, value => value is > 0 and < MostStrayGps);
        if (stray >= 0 && values.Max() > LeastRealGps
            && !Array.Exists(values, value => value is >= MostStrayGps and <= LeastRealGps))
        {
            throw table.Error(
                stray, column, "is in 1980, far from the other GPS times. Mend it, or leave it blank if it is missing.");
        }
    }

    /// <summary>LIGO_LW keeps a time in two columns, such as end_time and end_time_ns.</summary>
    private static void AddNanoseconds(InputTable table, int column, double?[] values)
    {
        double?[]? nanoseconds = NumberColumn.ReadIfPresent(table, $"{table.Columns[column].Name}_ns");
        if (nanoseconds?.Max() < NanosecondsPerSecond && Array.TrueForAll(values, value => value % 1 is null or 0))
        {
            for (int row = 0; row < values.Length; row++)
            {
                values[row] += (nanoseconds![row] ?? 0) / NanosecondsPerSecond;
            }
        }
    }

    /// <summary>A GPS receiver gives the week, and the seconds within it.</summary>
    private static void AddWeeks(InputTable table, Clock clock, double?[] values)
    {
        const double WeekSeconds = 7 * SampleClock.SecondsPerDay;
        if (clock == Clock.Gps && values.Max() < WeekSeconds
            && table.Find("gps_week", "gps_week_number", "gps_wk", "week", "week_number", "wn") is { } column
            && table.Rows.Any(row => NumberColumn.IsNumber(table.TextAt(row, column))))
        {
            double?[] weeks = NumberColumn.Read(table, column);
            for (int row = 0; row < values.Length; row++)
            {
                values[row] += weeks[row] * WeekSeconds;
            }
        }
    }

    private static double ToGps(InputTable table, int row, int column, double value, Clock clock)
    {
        if (value > GpsTime.FirstDatedGps && table.Columns[column] is InputColumn.OfTexts
            && Rounded().IsMatch(table.TextAt(row, column)))
        {
            throw table.Error(row, column, "has lost its last digits. Save times in full.");
        }

        return clock.ToGps(value) is { } gps and not double.NaN
            ? gps
            : throw table.Error(row, column, $"is out of range for {clock.Name}. Mend it, or check `TimeFormat`.");
    }

    /// <summary>The last decimal place that any value has, or the spacing of 32-bit floats if that is wider.</summary>
    private static double StepOf(double?[] values, InputColumn column)
    {
        const int MostDecimals = 8;
        static bool HasPlaces(double? value, int places) => value is not { } number || Math.Round(number, places) == number;

        int decimals = Enumerable.Range(0, MostDecimals)
            .FirstOrDefault(places => Array.TrueForAll(values, value => HasPlaces(value, places)), MostDecimals);
        float largest = (float)(values.Max() ?? 0);
        double spacing = column is InputColumn.OfNumbers { IsSingle: true } ? MathF.BitIncrement(largest) - largest : 0;
        return Math.Max(Math.Pow(10, -decimals), spacing);
    }

    /// <summary>What a spreadsheet makes of a GPS time in a narrow column: 1.12626E+09.</summary>
    [GeneratedRegex(@"\A[0-9][.,][0-9]{1,6}[eE]")]
    private static partial Regex Rounded();
}
