using System.Runtime.InteropServices;

namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>Puts peaks in the order of time.</summary>
internal static class PeakOrder
{
    /// <summary>Peaks are spread evenly, so dealing them into slots of time leaves little to sort.</summary>
    public static SnrPeak[] ByTime(List<SnrPeak> peaks)
    {
        if (peaks.Count < 2)
        {
            return [.. peaks];
        }

        double firstSeconds = peaks.Min(peak => peak.Seconds);
        double slotsPerSecond = (peaks.Count - 1) / (peaks.Max(peak => peak.Seconds) - firstSeconds + 1e-6);
        int SlotOf(in SnrPeak peak) => (int)((peak.Seconds - firstSeconds) * slotsPerSecond);

        int[] nextPlaces = new int[peaks.Count + 1];
        foreach (ref SnrPeak peak in CollectionsMarshal.AsSpan(peaks))
        {
            nextPlaces[SlotOf(peak) + 1]++;
        }

        for (int slot = 1; slot < nextPlaces.Length; slot++)
        {
            nextPlaces[slot] += nextPlaces[slot - 1];
        }

        var sorted = new SnrPeak[peaks.Count];
        foreach (ref SnrPeak peak in CollectionsMarshal.AsSpan(peaks))
        {
            sorted[nextPlaces[SlotOf(peak)]++] = peak;
        }

        for ((int slot, int start) = (0, 0); slot < peaks.Count; start = nextPlaces[slot++])
        {
            if (nextPlaces[slot] - start > 1)
            {
                sorted.AsSpan(start..nextPlaces[slot])
                    .Sort(static (a, b) => (a.Seconds, a.Template).CompareTo((b.Seconds, b.Template)));
            }
        }

        return sorted;
    }
}
