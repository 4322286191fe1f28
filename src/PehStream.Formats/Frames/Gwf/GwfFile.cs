using PehStream.Formats.Strain;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>Where a frame after the first starts, with the dictionary that is needed to begin reading there.</summary>
internal sealed record GwfBookmark(long Position, GwfDictionary Dictionary);

/// <summary>A file in the frame format, LIGO-T970130.</summary>
internal sealed class GwfFile : ISeriesFile
{
    private readonly GwfInput _input;
    private readonly GwfHeader _header;
    private readonly GwfWalker _walker;
    private readonly ReadPurpose _purpose;

    public GwfFile(string path, ReadPurpose purpose)
    {
        _purpose = purpose;
        _input = new GwfInput(path);
        try
        {
            _header = GwfHeader.Read(_input);
        }
        catch
        {
            _input.Dispose();
            throw;
        }

        _input.IsBigEndian = _header.IsBigEndian;
        _walker = new GwfWalker(_input, _header, verifiesEverything: purpose == ReadPurpose.Inspection);
    }

    public IEnumerable<StoredSeries> Pieces()
    {
        long position = GwfHeader.Bytes;
        while (_walker.FrameFrom(position) is { } frame)
        {
            // Most files hold one frame, and a long list of them should not keep a dictionary for each.
            GwfBookmark? bookmark = position == GwfHeader.Bytes ? null : new GwfBookmark(position, _walker.Dictionary);
            foreach ((string name, GwfChannel channel) in frame.Channels)
            {
                GwfVector vector = channel.Vector;
                yield return new StoredSeries(name, channel.StartGps, 1 / vector.StepSeconds, vector.Samples, vector.Type.Kind)
                {
                    Ifo = DetectorNames.OfChannel(name, _input.Path),
                    Bookmark = bookmark,
                };
            }

            position = frame.End;
        }
    }

    public ISeriesReader Open(StoredSeries series)
    {
        if (series.Bookmark is { } bookmark)
        {
            _walker.Adopt(bookmark.Dictionary);
        }

        return new GwfSeriesReader(_input, _header, _walker, series, blanksSuspect: _purpose == ReadPurpose.Search);
    }

    public void Dispose() => _input.Dispose();
}
