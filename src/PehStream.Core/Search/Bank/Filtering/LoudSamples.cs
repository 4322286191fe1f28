using System.Runtime.InteropServices;
using PehStream.Core.Search.Bank.Transform;

namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>Picks, from the samples that a transform noted as loud, those that have none louder nearby.</summary>
/// <param name="reach">How many samples to each side are nearby.</param>
internal sealed class LoudSamples(int reach)
{
    private readonly List<int> _loud = [];
    private readonly List<int> _maxima = [];

    /// <summary>Those in a range, in order. They are valid until the next call.</summary>
    public ReadOnlySpan<int> MaximaIn(InverseTransform snr, int first, int end)
    {
        _loud.Clear();
        foreach (int place in CollectionsMarshal.AsSpan(snr.LoudPlaces))
        {
            int sample = snr.Tables.Samples[place];
            if (sample >= first - reach && sample < end + reach)
            {
                _loud.Add(sample);
            }
        }

        Span<int> loud = CollectionsMarshal.AsSpan(_loud);
        loud.Sort();
        _maxima.Clear();
        for (int i = 0; i < loud.Length; i++)
        {
            if (loud[i] >= first && loud[i] < end && IsLoudestNearby(snr, loud, i))
            {
                _maxima.Add(loud[i]);
            }
        }

        return CollectionsMarshal.AsSpan(_maxima);
    }

    /// <summary>It looks outwards on both sides in turn, so a sample on a slope is soon found out.</summary>
    private bool IsLoudestNearby(InverseTransform snr, ReadOnlySpan<int> loud, int middle)
    {
        float power = snr.PowerAt(loud[middle]);
        for (int step = 1; ; step++)
        {
            bool hasEarlier = middle >= step && loud[middle] - loud[middle - step] <= reach;
            bool hasLater = middle + step < loud.Length && loud[middle + step] - loud[middle] <= reach;
            if (!hasEarlier && !hasLater)
            {
                return true;
            }

            if ((hasEarlier && snr.PowerAt(loud[middle - step]) >= power)
                || (hasLater && snr.PowerAt(loud[middle + step]) > power))
            {
                return false;
            }
        }
    }
}
