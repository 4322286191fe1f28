using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>A condition on rows: a column, a comparison and a number, or a text for = and !=.</summary>
internal static partial class RowCondition
{
    /// <summary>Whether each row passes. A row without a value does not.</summary>
    public static bool[] Test(TextTable table, string condition)
    {
        if (Pattern().Match(condition) is not { Success: true, Groups: var parts })
        {
            throw new InputException(
                "`Conditions` needs COLUMN>VALUE with one of < <= > >= = !=, in quotes for the shell, "
                    + $"not {Spelling.Quote(condition)}.");
        }

        (string name, string comparison, string value) = (
            parts["column"].Value.Trim(), parts["comparison"].Value, parts["value"].Value.Trim());
        int column = ColumnNames.Find(table.Columns, name)
            ?? throw new InputException(
                $"`Conditions`: {table.Name} has no column {Spelling.Quote(name)}. "
                    + $"Did you mean {Spelling.Quote(Spelling.Nearest(name, table.Columns))}?");
        if (Numbers.Parse(value) is not { } limit)
        {
            if (comparison is not ("=" or "==" or "!="))
            {
                throw new InputException($"`Conditions`: {comparison} needs a number, not {Spelling.Quote(value)}.");
            }

            string wanted = value.Trim('"', '\'');
            List<string> cells = table.Rows.ConvertAll(row => row.Cells[column]);
            return cells.Contains(wanted)
                ? [.. cells.Select(cell => cell == wanted == (comparison != "!="))]
                : throw new InputException(
                    $"`Conditions`: no row has {Spelling.Quote(wanted)} in {Spelling.Quote(name)}. "
                        + $"Did you mean {Spelling.Quote(Spelling.Nearest(wanted, cells.Distinct().Take(1000)))}?");
        }

        return Array.ConvertAll(NumberColumn.Read(table, column), cell => cell is not null && comparison switch
        {
            "<" => cell < limit,
            "<=" => cell <= limit,
            ">" => cell > limit,
            ">=" => cell >= limit,
            "!=" => cell != limit,
            _ => cell == limit,
        });
    }

    [GeneratedRegex(@"\A(?<column>[^<>=!]+)(?<comparison>[<>=!]=|[<>=])(?<value>[^<>=]+)\z")]
    private static partial Regex Pattern();
}
