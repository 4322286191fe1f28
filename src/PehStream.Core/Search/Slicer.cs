using System.Runtime.CompilerServices;
using PehStream.Core.Batches;

namespace PehStream.Core.Search;

/// <summary>Slices are the unit in which every search counts its work.</summary>
internal static class Slicer
{
    /// <summary>Cuts the live data into slices, and gives each the windows whose middle sample it holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Cut(DetectorChannel channel, Margins margins)
    {
        foreach (SampleRange live in channel.LiveRanges)
        {
            SampleRange owned = live.Intersect(channel.Batch.Range);
            if (owned.IsEmpty)
            {
                continue;
            }

            for (long start = SampleClock.SliceStart(owned.Start); start < owned.End; start += SampleClock.SliceSamples)
            {
                var slice = new SampleRange(start, start + SampleClock.SliceSamples);
                var reach = new SampleRange(slice.Start - margins.LeadSamples, slice.End + margins.TrailSamples);
                channel.Parts.Add(new SlicePart(start, slice.Intersect(owned), reach.Intersect(live)));
            }
        }
    }
}
