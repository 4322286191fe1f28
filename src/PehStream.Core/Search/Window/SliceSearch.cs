using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Signal.Filters;

namespace PehStream.Core.Search.Window;

/// <summary>Applies the gate and the filter to the slices of a batch.</summary>
internal sealed class SliceSearch(SearchSettings search, WindowFilter filter)
{
    private readonly Gate _gate = new(search.GateSigma);

    /// <summary>Keeps all parts of each slice that has a sample above the gate.</summary>
    public void Gate(Batch batch)
    {
        ReadOnlySpan<SlicePart> rest = CollectionsMarshal.AsSpan(batch.Parts);
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<SlicePart> slice = TakeSlice(ref rest);
            foreach (SlicePart part in slice)
            {
                if (_gate.Passes(batch.Samples(part.Own)))
                {
                    batch.PassedParts.AddRange(slice);
                    break;
                }
            }
        }
    }

    /// <summary>Makes a candidate of each passed slice's loudest window, if it is above the threshold.</summary>
    public void Filter(Batch batch)
    {
        ReadOnlySpan<SlicePart> rest = CollectionsMarshal.AsSpan(batch.PassedParts);
        while (!rest.IsEmpty)
        {
            long? windowStart = null;
            double snr = search.ThresholdSnr;
            foreach (SlicePart part in TakeSlice(ref rest))
            {
                if (filter.FindLoudest(batch.Samples(part.Reach), snr) is { } loudest)
                {
                    (windowStart, snr) = (part.Reach.Start + loudest.Start, loudest.Snr);
                }
            }

            if (windowStart is { } start)
            {
                ReadOnlySpan<float> window = batch.Samples(new SampleRange(start, start + filter.WindowSamples));
                int peak = TensorPrimitives.IndexOfMax(window);
                batch.Candidates.Add(new Candidate(start, start + peak, snr, window[peak], InjectionId: null));
            }
        }
    }

    private static ReadOnlySpan<SlicePart> TakeSlice(scoped ref ReadOnlySpan<SlicePart> parts)
    {
        int count = 1;
        while (count < parts.Length && parts[count].SliceStart == parts[0].SliceStart)
        {
            count++;
        }

        ReadOnlySpan<SlicePart> slice = parts[..count];
        parts = parts[count..];
        return slice;
    }
}
