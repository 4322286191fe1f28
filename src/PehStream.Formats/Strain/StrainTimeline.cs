using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

/// <summary>
/// One detector's files as a single series, in time order, with NaN in the holes between them. One file is open at a time.
/// </summary>
/// <param name="startGps">The time of offset 0.</param>
internal sealed class StrainTimeline(double startGps) : IRawStrain, IDisposable
{
    private readonly List<(StrainStretch Stretch, SampleRange Range)> _files = [];
    private StrainStretch? _first;
    private MaskedStrainFile? _open;

    /// <summary>That of the first file. Before there is one, there is only NaN, which any rate will do for.</summary>
    public int RateHz => _first?.Header.RateHz ?? StrainLimits.WorkingRateHz;

    /// <summary>Where the last file ends.</summary>
    public double EndSeconds => _files.Count == 0 ? 0 : (double)_files[^1].Range.End / RateHz;

    /// <summary>If set, a file that cannot be read becomes a hole, and this is told of it in place of an exception.</summary>
    public Action<StrainStretch, Exception>? OnUnreadable { get; set; }

    /// <summary>If set, it is told of the strain that masks take away.</summary>
    public FlagNotices? Flags { get; init; }

    /// <exception cref="InputException">It overlaps another, or has another rate, or may be another signal.</exception>
    public void Add(StrainStretch stretch)
    {
        _first ??= stretch;
        if (stretch.Header.RateHz != RateHz)
        {
            throw new InputException(
                $"{stretch.Path} is at {stretch.Header.RateHz} Hz, but {_first.Path} is at {RateHz} Hz. "
                    + "A run takes each detector at one rate.");
        }

        if ((stretch.IsGuessed || _first.IsGuessed) && stretch.Strain.Channel != _first.Strain.Channel)
        {
            throw new InputException(
                $"{stretch.Path} has {Spelling.Quote(stretch.Series)}, but {_first.Path} has {Spelling.Quote(_first.Series)}. "
                    + "If both are the detector's strain, name both in `Channel`.");
        }

        long start = (long)Math.Round((stretch.Header.StartGps - startGps) * RateHz);
        var range = new SampleRange(start, start + stretch.Header.Samples);
        int place = FirstEndingAfter(start);
        if (place < _files.Count && _files[place].Range.Start < range.End)
        {
            StrainStretch other = _files[place].Stretch;
            double gps = Math.Max(stretch.Header.StartGps, other.Header.StartGps);
            throw new InputException($"{stretch.Path} overlaps {other.Path} in time, from GPS {gps}. Give each stretch once.");
        }

        _files.Insert(place, (stretch, range));
    }

    /// <summary>Keeps the list of files short in a run without an end.</summary>
    public void ForgetBefore(double seconds) => _files.RemoveRange(0, FirstEndingAfter(OffsetAt(seconds)));

    /// <summary>The first moment from this one on that a file holds, or infinity.</summary>
    public double NextDataSeconds(double fromSeconds)
    {
        int next = FirstEndingAfter(OffsetAt(fromSeconds));
        return next == _files.Count ? double.PositiveInfinity : Math.Max(fromSeconds, (double)_files[next].Range.Start / RateHz);
    }

    /// <summary>The first file that holds anything from a moment on.</summary>
    public string? NextPath(double fromSeconds) =>
        FirstEndingAfter(OffsetAt(fromSeconds)) is var next && next < _files.Count ? _files[next].Stretch.Path : null;

    /// <summary>The first moment from this one on that no file holds.</summary>
    public double NextHoleSeconds(double fromSeconds)
    {
        long offset = OffsetAt(fromSeconds);
        for (int i = FirstEndingAfter(offset); i < _files.Count && _files[i].Range.Contains(offset); i++)
        {
            offset = _files[i].Range.End;
        }

        return Math.Max(fromSeconds, (double)offset / RateHz);
    }

    public void Read(long offset, Span<double> strain)
    {
        var wanted = new SampleRange(offset, offset + strain.Length);
        strain.Fill(double.NaN);
        long position = offset;
        while (FirstIn(wanted with { Start = position }) is { } index)
        {
            (StrainStretch stretch, SampleRange range) = _files[index];
            SampleRange part = range.Intersect(wanted);
            Span<double> destination = strain.Slice((int)(part.Start - offset), (int)part.Length);
            try
            {
                FileOf(stretch).Read(part.Start - range.Start, destination);
            }
            catch (Exception error) when (OnUnreadable is { } report && IsFaultOfFile(error))
            {
                destination.Fill(double.NaN);
                _files.RemoveAt(index);
                report(stretch, error);
            }

            position = part.End;
        }

        Flags?.ReadUpTo(startGps + ((double)wanted.End / RateHz));
    }

    public void Dispose() => CloseFile();

    public static bool IsFaultOfFile(Exception error) => error is InputException or IOException or UnauthorizedAccessException;

    private long OffsetAt(double seconds) => (long)Math.Round(seconds * RateHz);

    private int? FirstIn(SampleRange range)
    {
        int index = FirstEndingAfter(range.Start);
        return index < _files.Count && !_files[index].Range.Intersect(range).IsEmpty ? index : null;
    }

    private MaskedStrainFile FileOf(StrainStretch stretch)
    {
        if (_open is null || !_open.TryMoveTo(stretch))
        {
            CloseFile();
            _open = new MaskedStrainFile(stretch, Flags);
        }

        return _open;
    }

    private void CloseFile()
    {
        _open?.Dispose();
        _open = null;
    }

    /// <summary>
    /// The index of the first file that ends after an offset, by bisection, or the number of files if none does.
    /// </summary>
    private int FirstEndingAfter(long offset) =>
        Sorted.CountLeading(_files, offset, static (file, wanted) => file.Range.End <= wanted);
}
