using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Signal.Filters;

namespace PehStream.Core.Search.Window;

/// <summary>The paper's search: cut the stream into slices, gate them, and take the loudest window of each.</summary>
internal sealed class WindowSearch(SearchSettings settings, WindowFilter filter) : ISearch
{
    private readonly Gate _gate = new(settings.GateSigma);

    /// <summary>With the filter that the settings name.</summary>
    public WindowSearch(SearchSettings settings)
        : this(settings, BuiltInFilters.Create(settings))
    {
    }

    public Margins Margins { get; } = new(settings.LeadSamples, settings.TrailSamples);

    public IReadOnlyList<SearchStage> Stages =>
        [SearchStage.Shared("slice", Slice), SearchStage.Shared("gate", Gate), SearchStage.Shared("filter", Filter)];

    public void Slice(DetectorChannel channel) => Slicer.Cut(channel, Margins);

    /// <summary>Keeps all parts of each slice that has a sample above the gate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gate(DetectorChannel channel)
    {
        // A batch outgrows the cache, which now holds its end. Going backwards uses that, and leaves its start for the filter.
        ReadOnlySpan<SlicePart> parts = CollectionsMarshal.AsSpan(channel.Parts);
        int end = parts.Length;
        bool hasPassed = false;
        for (int i = parts.Length - 1; i >= 0; i--)
        {
            hasPassed = hasPassed || _gate.Passes(channel.Samples(parts[i].Own));
            bool startsSlice = i == 0 || parts[i - 1].SliceStart != parts[i].SliceStart;
            if (startsSlice)
            {
                for (int passed = end - 1; hasPassed && passed >= i; passed--)
                {
                    channel.PassedParts.Add(parts[passed]);
                }

                (end, hasPassed) = (i, false);
            }
        }

        channel.PassedParts.Reverse();
    }

    /// <summary>Makes a candidate of each passed slice's loudest window, if it is above the threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Filter(DetectorChannel channel)
    {
        ReadOnlySpan<SlicePart> rest = CollectionsMarshal.AsSpan(channel.PassedParts);
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<SlicePart> slice = FirstSlice(rest);
            long? windowStart = null;
            double snr = settings.ThresholdSnr;
            foreach (SlicePart part in slice)
            {
                if (filter.FindLoudest(channel.Samples(part.Reach), snr) is { } loudest)
                {
                    windowStart = part.Reach.Start + loudest.Start;
                    snr = loudest.Snr;
                }
            }

            if (windowStart is { } start)
            {
                ReadOnlySpan<float> window = channel.Samples(new SampleRange(start, start + filter.WindowSamples));
                int peak = TensorPrimitives.IndexOfMax(window);
                channel.Candidates.Add(new Candidate(start, start + peak, snr, window[peak], InjectionId: null));
            }

            rest = rest[slice.Length..];
        }
    }

    /// <summary>The leading parts that belong to one slice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<SlicePart> FirstSlice(ReadOnlySpan<SlicePart> parts)
    {
        int count = 1;
        while (count < parts.Length && parts[count].SliceStart == parts[0].SliceStart)
        {
            count++;
        }

        return parts[..count];
    }
}
