using PehStream.Core;
using PehStream.Core.Configuration;

namespace PehStream.Formats.Strain;

/// <summary>
/// One detector's files as a single series, in time order, with NaN in the holes between them. One file is open at a time.
/// </summary>
internal sealed class StrainTimeline : IDisposable
{
    private readonly List<(Series Series, SampleRange Range)> _files = [];
    private (Series Series, IStrainFile File)? _open;

    public StrainTimeline(InputSettings input)
    {
        (Series Series, StrainHeader Header)[] files =
        [
            .. input.Files.SelectMany(path => Headers(new Series(path, input.Channel))).OrderBy(each => each.Header.StartGps),
        ];
        (StartGps, RateHz) = (files[0].Header.StartGps, files[0].Header.RateHz);
        foreach ((Series series, StrainHeader header) in files)
        {
            string path = series.Path;
            Ifo ??= header.Ifo;
            if (header.RateHz != RateHz || (header.Ifo ?? Ifo) != Ifo)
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
    public long HoleAt(long offset) => offset >= Samples ? 0 : Math.Max(0, _files[FirstEndingAfter(offset)].Range.Start - offset);

    public void Read(long offset, Span<double> strain)
    {
        var wanted = new SampleRange(offset, offset + strain.Length);
        strain.Fill(double.NaN);
        for (int i = FirstEndingAfter(offset); i < _files.Count && _files[i].Range.Start < wanted.End; i++)
        {
            (Series series, SampleRange range) = _files[i];
            if (_open?.Series != series)
            {
                Dispose();
                _open = (series, IStrainFile.Open(series.Path, series.Channel));
            }

            SampleRange part = range.Intersect(wanted);
            _open.Value.File.Read(part.Start - range.Start, strain.Slice((int)(part.Start - offset), (int)part.Length));
        }
    }

    public void Dispose()
    {
        _open?.File.Dispose();
        _open = null;
    }

    private int FirstEndingAfter(long offset) =>
        ~_files.BinarySearch(
            default, Comparer<(Series, SampleRange Range)>.Create((file, _) => file.Range.End <= offset ? -1 : 1));

    private static List<(Series Series, StrainHeader Header)> Headers(Series series)
    {
        using IStrainFile file = IStrainFile.Open(series.Path, series.Channel);
        return [(series, file.Header), .. file.FurtherSeries.SelectMany(name => Headers(series with { Channel = name }))];
    }

    private sealed record Series(string Path, string Channel);
}
