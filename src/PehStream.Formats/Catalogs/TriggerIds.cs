using PehStream.Core;

namespace PehStream.Formats.Catalogs;

/// <summary>A run numbers its triggers without holes, so a table's ids show whether it has each of them once.</summary>
internal static class TriggerIds
{
    public static void CheckUnique(IEnumerable<long> ids, string table)
    {
        HashSet<long> seen = [];
        foreach (long id in ids)
        {
            if (!seen.Add(id))
            {
                throw new InputException($"{table} has trigger {id} more than once. Give each trigger once, from one run.");
            }
        }
    }

    /// <summary>A warning if ids are missing between the first and the last, or before the one that the marks end on.</summary>
    public static IEnumerable<string> Warnings(HashSet<long> ids, long lastMarkedId)
    {
        long missing = ids.Count == 0 ? 0 : Math.Max(ids.Max(), lastMarkedId) - ids.Min() + 1 - ids.Count;
        return missing > 0
            ? [$"{missing} trigger ids are missing. The fits expect every trigger of the live time, so they will be too low."]
            : [];
    }
}
