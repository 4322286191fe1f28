using System.Globalization;

namespace PehStream.Formats.Strain.Plain;

/// <summary>How the rows of a text file are written. It reads them without making a string, as there are millions.</summary>
/// <param name="Separator">What is between two cells. A space stands for any run of white space.</param>
/// <param name="Columns">How many cells a row has.</param>
internal readonly record struct RowSyntax(char Separator, int Columns)
{
    /// <summary>A comma comes after the separators with which it could be a decimal comma.</summary>
    private const string Separators = ";|\t, ";

    private const string Padding = " \t\u00A0\"'";
    private const int MaxNumberChars = 64;

    /// <summary>As NumPy, pandas, R and spreadsheets write a value that is missing or not finite.</summary>
    private static readonly string[] MissingValues = ["", "nan", "inf", "na", "n/a", "#n/a", "null", "none"];

    /// <summary>The syntax under which a line is a row of numbers, or null if there is none.</summary>
    public static RowSyntax? Of(string line)
    {
        foreach (char separator in Separators.Where(each => each == ' ' || line.Contains(each, StringComparison.Ordinal)))
        {
            string[] cells = separator == ' '
                ? line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
                : line.TrimEnd(separator, ' ').Split(separator, StringSplitOptions.TrimEntries);
            var syntax = new RowSyntax(separator, cells.Length);
            bool isAligned = separator == '\t' && cells.Contains("");
            if (cells is [not "", ..] && !isAligned && syntax.TryParse(line, new double[cells.Length]))
            {
                return syntax;
            }
        }

        return null;
    }

    /// <summary>Separators at the end of a row are padding, unless the header has names for the empty cells.</summary>
    public RowSyntax WithEmptyCells(string row, string names)
    {
        int namedColumns = names.TrimEnd(Separator, ' ').Split(Separator).Length;
        int cells = row.Split(Separator).Length;
        return Separator != ' ' && namedColumns > Columns && namedColumns <= cells ? this with { Columns = namedColumns } : this;
    }

    public bool TryParse(ReadOnlySpan<char> line, Span<double> row)
    {
        for (int column = 0; column < Columns; column++)
        {
            line = Separator == ' ' ? line.TrimStart() : line;
            int end = Separator == ' ' ? line.IndexOfAny(' ', '\t') : line.IndexOf(Separator);
            bool lacksCells = end < 0 && column < Columns - 1;
            bool lacksLastCell = Separator == ' ' && line.IsEmpty;
            if (lacksCells || lacksLastCell || !TryParseCell(end < 0 ? line : line[..end], out row[column]))
            {
                return false;
            }

            line = end < 0 ? [] : line[(end + 1)..];
        }

        return !line.ContainsAnyExcept(Separator, ' ', '\t');
    }

    private static bool TryParseNumber(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    private static bool IsMissing(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> unsigned = cell.Length > 1 ? cell.TrimStart("+-") : cell;
        foreach (string missing in MissingValues)
        {
            if (unsigned.Equals(missing, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private bool TryParseCell(ReadOnlySpan<char> cell, out double value)
    {
        if (TryParseNumber(cell, out value))
        {
            return true;
        }

        cell = cell.Trim(Padding);
        value = double.NaN;
        return IsMissing(cell) || (cell.Length <= MaxNumberChars && TryParseRespelt(cell, out value));
    }

    /// <summary>Takes a typeset minus, Fortran's exponent, and a decimal comma where it cannot be a separator.</summary>
    private bool TryParseRespelt(ReadOnlySpan<char> cell, out double value)
    {
        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, '\u2212', '-');
        plain.Replace('D', 'e');
        if (Columns > 1 || Separator != ' ')
        {
            plain.Replace(',', '.');
        }

        return TryParseNumber(plain, out value);
    }
}
