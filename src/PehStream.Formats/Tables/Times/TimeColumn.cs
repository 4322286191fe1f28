using PehStream.Core;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Times;

/// <summary>A column of times as GPS seconds, and how they were written.</summary>
/// <param name="Gps">One for each row, or null where it is missing.</param>
/// <param name="Format">Null for a clock that only a file can state.</param>
/// <param name="FormatName">As a sentence says it.</param>
/// <param name="StepSeconds">What they are rounded to.</param>
internal sealed record TimeColumn(double?[] Gps, TimeFormat? Format, string FormatName, double StepSeconds)
{
    /// <summary>False for times that count from an unknown start, as a simulation's do.</summary>
    public bool HasDates { get; init; } = true;

    public static TimeColumn Read(InputTable table, int column, TimeHints hints, Doubts doubts)
    {
        TimeColumn times = hints.Format switch
        {
            TimeFormat.Sod => WrittenTimes.ReadSecondsOfDay(table, column),
            TimeFormat.Utc => WrittenTimes.Read(table, column, doubts),
            null when IsMostlyText(table, column) => WrittenTimes.Read(table, column, doubts),
            _ => NumericTimes.Read(table, column, hints, doubts),
        };
        return times.StepSeconds == SampleClock.SecondsPerDay ? WrittenTimes.WithTimeOfDay(times, table, doubts) : times;
    }

    /// <summary>Says so if some cells are taken to stand for a missing time.</summary>
    public static void NotePlaceholders(InputTable table, int column, Func<int, bool> isPlaceholder, Doubts doubts)
    {
        if (table.Rows.Where(isPlaceholder).ToArray() is [var first, ..] rows)
        {
            doubts.Notes.Add(
                $"A time such as {Spelling.Quote(table.TextAt(first, column))} in {table.PlaceOf(first)} is taken as missing, "
                    + $"in {rows.Length:N0} row(s).");
        }
    }

    private static bool IsMostlyText(InputTable table, int column)
    {
        if (table.Columns[column] is not InputColumn.OfTexts { Cells: var cells })
        {
            return false;
        }

        // A few mistyped cells do not decide, and a long column shows its kind early.
        const int MostCells = 1000;
        string[] filled = [.. cells.Where(cell => !NumberColumn.IsBlank(cell)).Take(MostCells)];
        int texts = filled.Count(cell => !NumberColumn.IsNumber(cell));
        return 2 * texts > filled.Length;
    }
}
