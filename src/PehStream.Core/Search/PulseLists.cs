using System.Runtime.InteropServices;
using PehStream.Core.Batches;

namespace PehStream.Core.Search;

/// <summary>Finds pulses in a list that is in order of time.</summary>
internal static class PulseLists
{
    /// <summary>The place of the first pulse that peaks at a sample or later.</summary>
    public static int IndexAt(this List<Pulse> pulses, long sample) =>
        ~CollectionsMarshal.AsSpan(pulses).BinarySearch(new JustBefore(sample));

    /// <summary>The place of the loudest pulse that peaks in a range, if any does.</summary>
    public static int? IndexOfLoudestIn(this List<Pulse> pulses, SampleRange range)
    {
        int first = pulses.IndexAt(range.Start);
        int end = pulses.IndexAt(range.End);
        if (first == end)
        {
            return null;
        }

        int loudest = first;
        for (int i = first + 1; i < end; i++)
        {
            if (pulses[i].AmplitudeSigma > pulses[loudest].AmplitudeSigma)
            {
                loudest = i;
            }
        }

        return loudest;
    }

    /// <summary>A key that equals no pulse, so that a binary search gives the complement of where it would go.</summary>
    private readonly struct JustBefore(long sample) : IComparable<Pulse>
    {
        public int CompareTo(Pulse other) => sample <= other.Sample ? -1 : 1;
    }
}
