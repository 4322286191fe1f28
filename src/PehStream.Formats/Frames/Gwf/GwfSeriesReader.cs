using PehStream.Core;
using PehStream.Formats.Strain;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>
/// Reads one channel across consecutive frames. It holds one frame at a time, so going back means starting again.
/// </summary>
internal sealed class GwfSeriesReader(GwfInput input, GwfHeader header, GwfWalker walker, StoredSeries series, bool blanksSuspect)
    : ISeriesReader
{
    private Part? _part;
    private GwfVectorReader? _vector;

    public void Read(long offset, Span<double> values)
    {
        try
        {
            while (!values.IsEmpty)
            {
                int count = ReadWithinFrame(offset, values);
                offset += count;
                values = values[count..];
            }
        }
        catch (InputException)
        {
            // Its place in the packed bytes is lost.
            CloseVector();
            throw;
        }
    }

    public void Dispose() => CloseVector();

    private int ReadWithinFrame(long offset, Span<double> values)
    {
        Part part = MoveTo(offset);
        long offsetInVector = offset - part.Range.Start;
        if (_vector is null || _vector.Position > offsetInVector)
        {
            CloseVector();
            _vector = new GwfVectorReader(input, header, part.Channel.Vector);
        }

        values = values[..(int)Math.Min(values.Length, part.Range.End - offset)];
        _vector.Skip(offsetInVector - _vector.Position);
        _vector.Read(values);
        if (blanksSuspect && part.Channel.IsSuspect)
        {
            values.Fill(double.NaN);
        }

        return values.Length;
    }

    private Part MoveTo(long offset)
    {
        if (_part is null || offset < _part.Range.Start)
        {
            CloseVector();
            _part = PartFrom(series.Bookmark?.Position ?? GwfHeader.Bytes, firstSample: 0);
        }

        while (offset >= _part.Range.End)
        {
            CloseVector();
            _part = PartFrom(_part.FrameEnd, _part.Range.End);
        }

        return _part;
    }

    /// <summary>The channel's next samples, which must be where they were when the file was listed.</summary>
    private Part PartFrom(long position, long firstSample)
    {
        GwfFrame? frame = walker.FrameFrom(position);
        while (frame is not null && !frame.Channels.ContainsKey(series.Name))
        {
            frame = walker.FrameFrom(frame.End);
        }

        if (frame?.Channels[series.Name] is not { } channel
            || !series.HasSampleAt(firstSample, channel.StartGps, 1 / channel.Vector.StepSeconds))
        {
            throw series.Changed(input.Path);
        }

        return new Part(channel, new SampleRange(firstSample, firstSample + channel.Vector.Samples), frame.End);
    }

    private void CloseVector()
    {
        _vector?.Dispose();
        _vector = null;
    }

    /// <summary>The samples of the series that one frame holds.</summary>
    private sealed record Part(GwfChannel Channel, SampleRange Range, long FrameEnd);
}
