using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain.Plain;

/// <summary>Refuses a line that could be a title or a first sample, since a wrong guess would move every sample.</summary>
internal static partial class HeaderCheck
{
    /// <summary>For the cells of a line that is no row of numbers.</summary>
    public static void ThrowIfNoTitle(string cells, string path, long lineNumber)
    {
        if (cells.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException(
                $"{path} holds binary data, not rows of numbers. If it is gzipped, unpack it: only text is read packed.");
        }

        if (DamagedRow().IsMatch(cells))
        {
            throw new InputException(
                $"{path}, line {lineNumber}: {Spelling.Quote(cells)} is not a row of numbers. "
                    + "Keep only the time and the strain, or start the line with # if it is no sample.");
        }
    }

    /// <summary>For the cells of the first row of numbers.</summary>
    public static void ThrowIfNoSample(string cells, string path, long lineNumber)
    {
        if (lineNumber == 1 && cells == "0")
        {
            throw new InputException(
                $"{path}, line 1 is '0', which is how pandas names a column. Remove it, or write 0.0 if it is a sample.");
        }
    }

    /// <summary>One word that starts as a decimal number, or a line that ends with a long number as small as strain.</summary>
    [GeneratedRegex(@"\A\s*[-+]?[0-9]*\.[0-9]\S*\s*\z|[0-9][.,][0-9]{3,}[eE]-0?[12][0-9]\W*\z")]
    private static partial Regex DamagedRow();
}
