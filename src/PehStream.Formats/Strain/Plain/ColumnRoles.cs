using PehStream.Core;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Readers;

namespace PehStream.Formats.Strain.Plain;

/// <summary>Which column of a plain file is the time, and whose strain the others are.</summary>
/// <param name="Time">The column of times, if there is one.</param>
/// <param name="Strain">Each column of strain, with the detector that its name gives.</param>
internal sealed record ColumnRoles(int? Time, (int Column, string? Ifo)[] Strain)
{
    private static readonly string[] TimeWords = ["time", "times", "gps", "gpstime", "timestamp", "t", "seconds"];

    /// <summary>By the lowest line of the header that names the columns, and otherwise with the time first.</summary>
    public static ColumnRoles Of(IReadOnlyList<string> header, int columns, string path)
    {
        if (columns == 1)
        {
            return new ColumnRoles(Time: null, [(0, null)]);
        }

        foreach (string line in header.Reverse())
        {
            string withoutUnits = ColumnNames.BracketedIn(line)
                .Where(part => DetectorNames.In(part) is null)
                .Aggregate(line, (rest, unit) => rest.Replace(unit, "", StringComparison.Ordinal));
            if (CellSplitter.AsHeader(withoutUnits, names => names.Length == columns && Named(names) is not null) is { } found)
            {
                return Named(found.Columns)!;
            }
        }

        return columns == 2
            ? new ColumnRoles(Time: 0, [(1, null)])
            : throw new InputException(
                $"{path} has {columns} columns, and no header that says what each is. Name them in a first line, "
                    + "such as 'time,H1,L1', or keep only the time and the strain.");
    }

    private static ColumnRoles? Named(string[] names)
    {
        int[] all = [.. Enumerable.Range(0, names.Length)];
        string?[] ifos = Array.ConvertAll(names, name => DetectorNames.InWords(name.ToUpperInvariant()));
        int[] times = Array.FindAll(all, column => IsTime(names[column]));

        // pandas and R write the number of each row first, under no name.
        int[] rowNumbers = times.Length == 1 && names[0] is "" or "index" && names.Length > 2 ? [0] : [];
        int[] strain = [.. all.Except(times).Except(rowNumbers)];
        int detectors = strain.Select(column => ifos[column]).OfType<string>().Distinct().Count();
        bool isPlain = times.Length <= 1 && (strain.Length == 1 || detectors == strain.Length);
        return isPlain ? new(times is [int time] ? time : null, [.. strain.Select(column => (column, ifos[column]))]) : null;
    }

    private static bool IsTime(string name) =>
        TimeWords.Any(word => ColumnNames.Mentions(name, word))
        && !ColumnNames.Mentions(name, "strain")
        && !name.Contains("(t)", StringComparison.Ordinal);
}
