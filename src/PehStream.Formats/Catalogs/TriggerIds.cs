using PehStream.Core;

namespace PehStream.Formats.Catalogs;

/// <summary>
/// A run numbers its triggers and events without holes, so a table's ids show whether it has each of them once.
/// </summary>
internal static class TriggerIds
{
    public static void CheckUnique(IEnumerable<long> ids, string table, string rowName = "trigger")
    {
        HashSet<long> seen = [];
        foreach (long id in ids)
        {
            if (!seen.Add(id))
            {
                throw new InputException($"{table} has {rowName} {id} more than once. Give each {rowName} once, from one run.");
            }
        }
    }

    /// <summary>
    /// A warning if the ids that are kept lack any from the table's first to the last that it or its marks have.
    /// </summary>
    public static IEnumerable<string> Warnings(HashSet<long> inTable, HashSet<long> kept, TableMarks? marks)
    {
        long firstMarked = marks?.FirstCertainId ?? 1;
        long first = inTable.DefaultIfEmpty(firstMarked).Min();
        long last = Math.Max(inTable.DefaultIfEmpty().Max(), marks?.LastId ?? 0);
        long missing = last - first + 1 - kept.Count;
        string row = marks is { Settings.IsNetwork: true } ? "event" : "trigger";
        return missing > 0
            ? [$"{missing} {row} ids are missing. The fits expect every {row} of the live time, so they will be too low."]
            : [];
    }
}
