using PehStream.Core;
using PehStream.Core.Results;

namespace PehStream.Formats.Strain;

/// <summary>Blanks the strain for which a mask does not vouch, whether it says that it is bad or says nothing.</summary>
internal sealed class MaskReader(ISeriesFile file, QualityMask mask, StrainHeader strainHeader, FlagNotices? flags) : IDisposable
{
    private const int BlockSamples = 512;

    private readonly double[] _block = new double[BlockSamples];
    private (StoredSeries Stretch, ISeriesReader Reader)? _open;
    private SampleRange _blockRange;

    public void Blank(long offset, Span<double> strain)
    {
        while (!strain.IsEmpty)
        {
            (bool isGood, MaskFlag? flag, long end) = VerdictOn(offset, lastWanted: offset + strain.Length - 1);
            int count = (int)Math.Clamp(end - offset, 1, strain.Length);
            if (flag is not null && HasData(strain[..count]))
            {
                flags?.Add(flag.Value, new Segment(GpsAt(offset), GpsAt(offset + count)));
            }

            if (!isGood)
            {
                strain[..count].Fill(double.NaN);
            }

            offset += count;
            strain = strain[count..];
        }
    }

    public void Dispose()
    {
        _open?.Reader.Dispose();
        _open = null;
    }

    /// <summary>A flag on strain that is missing anyway makes no gap.</summary>
    private static bool HasData(ReadOnlySpan<double> strain) => strain.ContainsAnyExcept(double.NaN);

    private double GpsAt(long offset) => strainHeader.StartGps + ((double)offset / strainHeader.RateHz);

    /// <summary>Whether a sample of the strain is good, any flag against it, and the sample at which that may change.</summary>
    private (bool IsGood, MaskFlag? Flag, long End) VerdictOn(long offset, long lastWanted)
    {
        int begun = StretchesBegunBy(SecondsAt(offset));
        StoredSeries? stretch = begun > 0 ? mask.Stretches[begun - 1] : null;
        double place = stretch is null ? double.NaN : PlaceIn(stretch, offset);
        if (stretch is null || !(place >= 0 && place < stretch.Samples))
        {
            long next = begun < mask.Stretches.Length ? FirstSampleFrom(StartSeconds(mask.Stretches[begun])) : long.MaxValue;
            return (false, null, next);
        }

        // A copy may hold its bits as any type of number.
        double bits = Read(stretch, (long)place, (long)Math.Min(PlaceIn(stretch, lastWanted), stretch.Samples - 1));
        bool hasBits = double.IsInteger(bits) && Math.Abs(bits) < long.MaxValue;
        MaskFlag? flag = hasBits ? mask.FlagOf((long)bits) : null;
        return (hasBits && flag is null, flag, FirstSampleFrom(StartSeconds(stretch) + ((place + 1) / stretch.RateHz)));
    }

    /// <summary>A sample on an edge belongs to what follows, however the two starts were rounded.</summary>
    private double SecondsAt(long offset) => ((double)offset / strainHeader.RateHz) + StoredSeries.SameTimeSeconds;

    private double PlaceIn(StoredSeries stretch, long offset) =>
        Math.Floor((SecondsAt(offset) - StartSeconds(stretch)) * stretch.RateHz);

    private double StartSeconds(StoredSeries stretch) => stretch.StartGps - strainHeader.StartGps;

    private long FirstSampleFrom(double seconds) =>
        (long)Math.Ceiling((seconds - StoredSeries.SameTimeSeconds) * strainHeader.RateHz);

    private int StretchesBegunBy(double seconds) => Sorted.CountLeading(
        mask.Stretches, (Reader: this, Seconds: seconds), static (stretch, by) => by.Reader.StartSeconds(stretch) <= by.Seconds);

    private double Read(StoredSeries stretch, long place, long lastPlace)
    {
        if (_open is not { } open || !ReferenceEquals(open.Stretch, stretch))
        {
            Dispose();
            _open = open = (stretch, file.Open(stretch));
            _blockRange = default;
        }

        if (!_blockRange.Contains(place))
        {
            // No further than is wanted, so that damage to a later frame does not spoil this one.
            int count = (int)Math.Clamp(lastPlace + 1 - place, 1, BlockSamples);
            _blockRange = default;
            open.Reader.Read(place, _block.AsSpan(0, count));
            _blockRange = new SampleRange(place, place + count);
        }

        return _block[place - _blockRange.Start];
    }
}
