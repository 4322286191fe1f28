using PehStream.Core;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Selection;

/// <summary>What the name of a column of false-alarm rates says. Its unit is the year unless it names another.</summary>
internal static class FarColumn
{
    /// <summary>Such as far, ifar_gstlal or o4a_mbta_far, and not the error bars beside one.</summary>
    public static bool Is(string column) =>
        (Has(column, "far") || Has(column, "ifar")) && !Has(column, "lower", "upper", "error", "err", "threshold");

    /// <summary>Whether it is a rate, and not an inverse one, whose name gives neither a unit nor a search.</summary>
    public static bool IsPlainRate(string column) => column.Equals("far", StringComparison.OrdinalIgnoreCase);

    public static Func<double, double> ToPerYear(string column)
    {
        double unitsPerYear = SampleClock.SecondsPerYear / UnitOf(column).Seconds;
        return Has(column, "ifar") ? value => unitsPerYear / value : value => unitsPerYear * value;
    }

    public static string Describe(string column) =>
        $"{Spelling.Quote(column)} ({(Has(column, "ifar") ? $"in {UnitOf(column).Name}s" : $"per {UnitOf(column).Name}")})";

    private static (string Name, double Seconds) UnitOf(string column) => column switch
    {
        _ when column.Contains("hz", StringComparison.OrdinalIgnoreCase) => ("second", 1),
        _ when Has(column, "s", "second", "seconds") => ("second", 1),
        _ when Has(column, "d", "day", "days") => ("day", SampleClock.SecondsPerDay),
        _ => ("year", SampleClock.SecondsPerYear),
    };

    private static bool Has(string column, params string[] words) => words.Any(word => ColumnNames.Mentions(column, word));
}
