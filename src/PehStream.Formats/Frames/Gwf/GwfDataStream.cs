namespace PehStream.Formats.Frames.Gwf;

/// <summary>The packed bytes of one vector.</summary>
internal sealed class GwfDataStream(GwfInput input, long start, long end) : ForwardStream
{
    private long _position = start;

    public override int Read(Span<byte> buffer)
    {
        int count = (int)Math.Min(Math.Min(buffer.Length, GwfInput.WindowBytes), end - _position);
        input.Bytes(_position, count).CopyTo(buffer);
        _position += count;
        return count;
    }
}
