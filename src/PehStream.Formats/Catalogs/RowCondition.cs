using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>The argument of <c>--where</c>: a column, a comparison and a number, or a text for = and !=.</summary>
internal static partial class RowCondition
{
    /// <summary>Whether each row passes. A row without a value does not.</summary>
    public static bool[] Test(TextTable table, string condition)
    {
        if (Pattern().Match(condition) is not { Success: true, Groups: var parts })
        {
            throw new InputException(
                "--where needs COLUMN>VALUE with one of < <= > >= = !=, in quotes for the shell, "
                    + $"not {Spelling.Quote(condition)}.");
        }

        (string name, string comparison, string value) = (
            parts["column"].Value.Trim(), parts["comparison"].Value, parts["value"].Value.Trim());
        int column = ColumnNames.Find(table.Columns, name)
            ?? throw new InputException(
                $"--where: {table.Name} has no column {Spelling.Quote(name)}. "
                    + $"Did you mean {Spelling.Quote(Spelling.Nearest(name, table.Columns))}?");
        if (Numbers.Parse(value) is not { } limit)
        {
            return comparison is "=" or "==" or "!="
                ? [.. table.Rows.Select(row => row.Cells[column] == value.Trim('"', '\'') == (comparison != "!="))]
                : throw new InputException($"--where: {comparison} needs a number, not {Spelling.Quote(value)}.");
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
