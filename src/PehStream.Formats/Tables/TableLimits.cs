using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables;

/// <summary>How large a file of tables may be, in any format. A reader checks a size before it makes room for it.</summary>
internal static class TableLimits
{
    /// <summary>Once unpacked.</summary>
    public const int MaxMegabytes = 256;

    public const int MaxBytes = MaxMegabytes * TextFile.BytesPerMegabyte;

    /// <summary>Ten simulated years are 12 million cells.</summary>
    public const long MaxCells = 30_000_000;

    public const int MaxColumns = 10_000;

    public const int MaxTables = 1000;

    /// <summary>Of elements, objects or groups within each other.</summary>
    public const int MaxDepth = 32;

    public const int MaxLineChars = 100_000;

    /// <summary>Metadata beyond this many entries are passed over.</summary>
    public const int MaxRemarks = 10_000;

    public static void CheckSize(long rows, long columns, string name)
    {
        if (columns > MaxColumns)
        {
            throw new InputException($"{name} has more than the limit of {MaxColumns:N0} columns. Cut it down.");
        }

        if (rows < 0 || rows > MaxCells / Math.Max(columns, 1))
        {
            throw new InputException($"{name} has more than the limit of {MaxCells:N0} cells. Cut it down.");
        }
    }

    /// <summary>The same for one more table of a file, whose tables share the limit on cells.</summary>
    public static void CheckNext(IReadOnlyCollection<InputTable> earlier, long rows, long columns, string name)
    {
        if (earlier.Count >= MaxTables)
        {
            throw new InputException($"{name} has more than the limit of {MaxTables:N0} tables. Save the one that you want.");
        }

        CheckSize(rows, columns, name);
        long earlierCells = earlier.Sum(table => (long)table.RowCount * table.Columns.Length);
        CheckSize(earlierCells + (rows * columns), columns: 1, name);
    }

    public static InputException TooLargeUnpacked(string name) => TextFile.TooLarge($"{name}, once unpacked,", MaxMegabytes);

    public static void CheckDepth(int depth, string name)
    {
        if (depth > MaxDepth)
        {
            throw new InputException($"{name} is nested deeper than the limit of {MaxDepth} levels. Is this a table?");
        }
    }
}
