using System.Runtime.InteropServices;
using PehStream.Core.Search.Bank.Filtering;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>One detector's recent peaks, by template and in the order of time.</summary>
internal sealed class PeakMemory(int templates, double reachSeconds)
{
    private readonly List<SnrPeak>?[] _byTemplate = new List<SnrPeak>?[templates];

    /// <summary>They include all that are within reach of the newest, and may include older ones.</summary>
    public ReadOnlySpan<SnrPeak> Of(int template) => CollectionsMarshal.AsSpan(_byTemplate[template]);

    public void Add(in SnrPeak peak)
    {
        List<SnrPeak> peaks = _byTemplate[peak.Template] ??= [];

        // Old peaks are removed several at a time, as that moves all the others.
        if (peaks.Count > 0 && peak.Seconds - peaks[0].Seconds > 1.25 * reachSeconds)
        {
            peaks.RemoveRange(
                0, Sorted.CountLeading(peaks, peak.Seconds - reachSeconds, static (each, first) => each.Seconds < first));
        }

        peaks.Add(peak);
    }
}
