using PehStream.Core;
using PehStream.Core.Configuration;

namespace PehStream.Formats.Strain;

/// <summary>
/// One detector's files as a single series, in time order, with NaN in the holes between them. One file is open at a time.
/// </summary>
internal sealed class StrainTimeline : IDisposable
{
    private readonly List<(StrainStretch Series, SampleRange Range)> _files = [];
    private (StrainStretch Series, IStrainFile File)? _open;

    public StrainTimeline(InputSettings input)
    {
        (StrainStretch Series, StrainHeader Header)[] files =
        [
            .. input.Files.SelectMany(path => StrainStretch.AllIn(path, input.Channel))
                .Select(each => (each, each.Header)).OrderBy(each => each.Header.StartGps),
        ];
        StartGps = files[0].Header.StartGps;
        RateHz = files[0].Header.RateHz;
        foreach ((StrainStretch series, StrainHeader header) in files)
        {
            string path = series.Path;
            Ifo ??= header.Ifo;
            bool isOtherDetector = header.Ifo is not null && header.Ifo != Ifo;
            if (isOtherDetector && !AnyOverlap(files))
            {
                throw new InputException(
                    $"{path} is {header.Ifo} and {files[0].Series.Path} is {Ifo}, but they never overlap in time. "
                        + "Strain is searched one detector at a time, so give each a run of its own.");
            }

            if (header.RateHz != RateHz || isOtherDetector)
            {
                throw new InputException(
                    $"{path} is {header.Ifo} at {header.RateHz} Hz, but {files[0].Series.Path} is {Ifo} at {RateHz} Hz. "
                        + "A run takes one detector at one rate.");
            }

            long start = (long)Math.Round((header.StartGps - StartGps) * RateHz);
            if (start < Samples)
            {
                throw new InputException($"{path} overlaps {_files[^1].Series.Path} in time. Give each stretch once.");
            }

            _files.Add((series, new SampleRange(start, start + header.Samples)));
        }
    }

    public string? Ifo { get; }

    public double StartGps { get; }

    public int RateHz { get; }

    public long Samples => _files.Count == 0 ? 0 : _files[^1].Range.End;

    /// <summary>How many samples from an offset no file holds.</summary>
    public long HoleAt(long offset)
    {
        if (offset >= Samples)
        {
            return 0;
        }

        long nextStart = _files[FirstEndingAfter(offset)].Range.Start;
        return Math.Max(0, nextStart - offset);
    }

    public void Read(long offset, Span<double> strain)
    {
        var wanted = new SampleRange(offset, offset + strain.Length);
        strain.Fill(double.NaN);
        for (int i = FirstEndingAfter(offset); i < _files.Count; i++)
        {
            (StrainStretch series, SampleRange range) = _files[i];
            if (range.Start >= wanted.End)
            {
                break;
            }

            SampleRange part = range.Intersect(wanted);
            Span<double> destination = strain.Slice((int)(part.Start - offset), (int)part.Length);
            FileOf(series).Read(part.Start - range.Start, destination);
        }
    }

    public void Dispose() => CloseFile();

    private IStrainFile FileOf(StrainStretch series)
    {
        if (_open?.Series != series)
        {
            CloseFile();
            _open = (series, series.Open());
        }

        return _open.Value.File;
    }

    private void CloseFile()
    {
        _open?.File.Dispose();
        _open = null;
    }

    /// <summary>
    /// The index of the first file that ends after an offset, by bisection, or the number of files if none does.
    /// </summary>
    private int FirstEndingAfter(long offset)
    {
        int low = 0;
        int high = _files.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (_files[middle].Range.End <= offset)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>The files are in order of their starts.</summary>
    private static bool AnyOverlap((StrainStretch Series, StrainHeader Header)[] files)
    {
        static double EndGps(StrainHeader header) => header.StartGps + ((double)header.Samples / header.RateHz);

        return files.Zip(files.Skip(1)).Any(pair => pair.Second.Header.StartGps < EndGps(pair.First.Header));
    }
}
