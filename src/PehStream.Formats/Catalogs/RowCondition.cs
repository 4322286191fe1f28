using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Catalogs;

/// <summary>A condition on rows: a column, a comparison, and a number, a date, or a text for = and !=.</summary>
/// <param name="Column">The column that it tests.</param>
/// <param name="Passes">Whether each row passes. A row without a number or a date does not.</param>
/// <param name="IsOnDates">Whether it compares dates.</param>
internal sealed partial record RowCondition(int Column, bool[] Passes, bool IsOnDates = false)
{
    private const int MaxExactDigits = 15;
    private const int MaxCellsToSuggestFrom = 1000;

    /// <summary>The times of a column are read only if a date is compared with them.</summary>
    public static RowCondition Of(InputTable table, string condition, Func<int, double?[]> timesGpsOf)
    {
        Match match = Pattern().Match(condition);
        if (!match.Success)
        {
            throw new InputException(
                "`Conditions` needs COLUMN>VALUE with one of < <= > >= = !=, in quotes for the shell, "
                    + $"not {Spelling.Quote(condition)}.");
        }

        int column = ColumnOf(table, match.Groups["column"].Value.Trim());
        string comparison = match.Groups["comparison"].Value;
        string value = match.Groups["value"].Value.Trim();
        string unquoted = value.Trim('"', '\'');
        string sample =
            table.Rows.Select(row => table.TextAt(row, column)).FirstOrDefault(cell => !NumberColumn.IsBlank(cell), "0");
        bool hasNumbers = NumberColumn.IsNumber(sample);
        double? limit = Numbers.Parse(value) ?? (hasNumbers && bool.TryParse(value, out bool flag) ? (flag ? 1 : 0) : null);

        if (UtcText.Parse(unquoted) is { } date && (limit is null || !hasNumbers) && sample.Any(char.IsAsciiDigit))
        {
            // A date without seconds stands for its whole day or minute.
            double endGps = date.StepSeconds > 1 ? date.Gps + date.StepSeconds : Math.BitIncrement(date.Gps);
            return new RowCondition(column, Compare(timesGpsOf(column), comparison, date.Gps, endGps), IsOnDates: true);
        }

        // A double cannot tell long ids apart.
        bool isEquality = comparison is "=" or "==" or "!=";
        bool isLongId = value.Length > MaxExactDigits && value.All(char.IsAsciiDigit);
        if (limit is not { } number || (isEquality && (isLongId || !hasNumbers)))
        {
            return new RowCondition(column, TestText(table, column, comparison, unquoted));
        }

        return UtcText.Parse(sample) is null || hasNumbers
            ? new RowCondition(column, Compare(NumberColumn.Read(table, column), comparison, number, Math.BitIncrement(number)))
            : throw new InputException(
                $"`Conditions`: {table.Quoted(column)} has dates, so give one such as 2023-06-01, not {number}.");
    }

    /// <summary>GWOSC has catalog.shortName where other tables have catalog.</summary>
    private static int ColumnOf(InputTable table, string name)
    {
        string[] headings = table.Headings;
        string[] dotted = Array.FindAll(headings, heading => heading.StartsWith($"{name}.", StringComparison.OrdinalIgnoreCase));
        return table.Find(name)
            ?? (dotted is [var only] ? Array.IndexOf(headings, only) : (int?)null)
            ?? throw new InputException(
                $"`Conditions`: {table.Name} has no column {Spelling.Quote(name)}. "
                    + $"Did you mean {Spelling.Quote(Spelling.Nearest(name, dotted.Length > 0 ? dotted : headings))}?");
    }

    /// <summary>The limit is the values from its start up to its end.</summary>
    private static bool[] Compare(double?[] values, string comparison, double start, double end) =>
        Array.ConvertAll(values, value => comparison switch
        {
            "<" => value < start,
            "<=" => value < end,
            ">" => value >= end,
            ">=" => value >= start,
            "!=" => value < start || value >= end,
            _ => value >= start && value < end,
        });

    private static bool[] TestText(InputTable table, int column, string comparison, string wanted)
    {
        if (comparison is not ("=" or "==" or "!="))
        {
            throw new InputException(
                $"`Conditions`: {comparison} needs a number or a date such as 2023-06-01, not {Spelling.Quote(wanted)}.");
        }

        // Case tells apart only such short names as the bands r and R.
        string[] cells = [.. table.Rows.Select(row => table.TextAt(row, column))];
        StringComparer comparer = wanted.Length == 1 && cells.Contains(wanted)
            ? StringComparer.Ordinal
            : StringComparer.OrdinalIgnoreCase;
        if (!cells.Contains(wanted, comparer))
        {
            string nearest = Spelling.Nearest(wanted, cells.Distinct().Take(MaxCellsToSuggestFrom));
            throw new InputException(
                $"`Conditions`: no row has {Spelling.Quote(wanted)} in {table.Quoted(column)}. Did you mean "
                    + $"{Spelling.Quote(nearest)}?");
        }

        bool excludes = comparison == "!=";
        return Array.ConvertAll(cells, cell => comparer.Equals(cell, wanted) != excludes);
    }

    [GeneratedRegex(@"\A(?<column>[^<>=!]+)(?<comparison>[<>=!]=|[<>=])(?<value>[^<>=]+)\z")]
    private static partial Regex Pattern();
}
