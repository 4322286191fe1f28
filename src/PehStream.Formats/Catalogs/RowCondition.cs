using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>A condition on rows: a column, a comparison and a number, or a text for = and !=.</summary>
internal static partial class RowCondition
{
    private const int MaxCellsToSuggestFrom = 1000;

    /// <summary>Whether each row passes. A row without a value does not.</summary>
    public static bool[] Test(TextTable table, string condition)
    {
        Match match = Pattern().Match(condition);
        if (!match.Success)
        {
            throw new InputException(
                "`Conditions` needs COLUMN>VALUE with one of < <= > >= = !=, in quotes for the shell, "
                    + $"not {Spelling.Quote(condition)}.");
        }

        string name = match.Groups["column"].Value.Trim();
        string comparison = match.Groups["comparison"].Value;
        string value = match.Groups["value"].Value.Trim();
        int column = ColumnNames.Find(table.Columns, name)
            ?? throw new InputException(
                $"`Conditions`: {table.Name} has no column {Spelling.Quote(name)}. "
                    + $"Did you mean {Spelling.Quote(Spelling.Nearest(name, table.Columns))}?");
        if (Numbers.Parse(value) is { } limit)
        {
            double?[] numbers = NumberColumn.Read(table, column);
            return Array.ConvertAll(numbers, number => number is not null && Holds(number.Value, comparison, limit));
        }

        return TestText(table.Rows.ConvertAll(row => row.Cells[column]), name, comparison, value);
    }

    private static bool Holds(double number, string comparison, double limit) => comparison switch
    {
        "<" => number < limit,
        "<=" => number <= limit,
        ">" => number > limit,
        ">=" => number >= limit,
        "!=" => number != limit,
        _ => number == limit,
    };

    private static bool[] TestText(List<string> cells, string columnName, string comparison, string value)
    {
        if (comparison is not ("=" or "==" or "!="))
        {
            throw new InputException($"`Conditions`: {comparison} needs a number, not {Spelling.Quote(value)}.");
        }

        string wanted = value.Trim('"', '\'');
        if (!cells.Contains(wanted))
        {
            string nearest = Spelling.Nearest(wanted, cells.Distinct().Take(MaxCellsToSuggestFrom));
            throw new InputException(
                $"`Conditions`: no row has {Spelling.Quote(wanted)} in {Spelling.Quote(columnName)}. "
                    + $"Did you mean {Spelling.Quote(nearest)}?");
        }

        bool excludes = comparison == "!=";
        return [.. cells.Select(cell => excludes ? cell != wanted : cell == wanted)];
    }

    [GeneratedRegex(@"\A(?<column>[^<>=!]+)(?<comparison>[<>=!]=|[<>=])(?<value>[^<>=]+)\z")]
    private static partial Regex Pattern();
}
