using System.Runtime.InteropServices;
using PehStream.Core.Search.Bank.Filtering;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Events;

/// <summary>One detector's recent peaks, by template and in the order of time.</summary>
internal sealed class PeakMemory(int templates, double reachSeconds)
{
    private readonly List<SnrPeak>?[] _byTemplate = new List<SnrPeak>?[templates];

    /// <summary>They include all that are within reach of the newest, and may include older ones.</summary>
    public ReadOnlySpan<SnrPeak> Of(int template) => CollectionsMarshal.AsSpan(_byTemplate[template]);

    /// <summary>Asks for the parts of memory that <see cref="Add"/> will touch.</summary>
    public void PrefetchEnds(int template)
    {
        ReadOnlySpan<SnrPeak> peaks = Of(template);
        if (!peaks.IsEmpty)
        {
            Cache.Prefetch(peaks[..1]);
            Cache.Prefetch(peaks[^1..]);
        }
    }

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
