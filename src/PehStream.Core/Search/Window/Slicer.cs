using PehStream.Core.Batches;
using PehStream.Core.Configuration;

namespace PehStream.Core.Search.Window;

/// <summary>Cuts the live data of a batch into slices, and gives each the windows whose middle sample it holds.</summary>
internal sealed class Slicer(SearchSettings search)
{
    private readonly int _leadSamples = search.LeadSamples;
    private readonly int _trailSamples = search.TrailSamples;

    public void Slice(Batch batch)
    {
        foreach (SampleRange live in batch.LiveRanges)
        {
            SampleRange owned = live.Intersect(batch.Range);
            if (owned.IsEmpty)
            {
                continue;
            }

            for (long start = SampleClock.SliceStart(owned.Start); start < owned.End; start += SampleClock.SliceSamples)
            {
                var slice = new SampleRange(start, start + SampleClock.SliceSamples);
                var reach = new SampleRange(slice.Start - _leadSamples, slice.End + _trailSamples);
                batch.Parts.Add(new SlicePart(start, slice.Intersect(owned), reach.Intersect(live)));
            }
        }
    }
}
