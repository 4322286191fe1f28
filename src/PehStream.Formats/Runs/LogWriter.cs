using System.Buffers;
using PehStream.Core.Results;
using PehStream.Formats.Storage;

namespace PehStream.Formats.Runs;

/// <summary>
/// Appends frames to a run log. When a call returns, its frame is on the disk, in the file that the log's path names.
/// </summary>
internal sealed class LogWriter : IDisposable
{
    private readonly ILogCodec _codec;
    private readonly OpenFile _file;
    private readonly ArrayBufferWriter<byte> _payload = new();
    private readonly byte[] _header = new byte[FrameHeader.Bytes];

    /// <summary>Opens a log to append after its whole frames, and cuts whatever follows them.</summary>
    public LogWriter(string path, ILogCodec codec, long wholeBytes)
    {
        _codec = codec;
        _file = new OpenFile(path, File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read));
        Length = wholeBytes;
        try
        {
            RandomAccess.SetLength(_file.Handle, Length);

            // The last writer may have died between a write and its flush.
            Disk.Flush(_file.Handle, path);
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public long Length { get; private set; }

    public void AppendStarted() => Append(_codec.WriteStarted);

    public void AppendFound(IReadOnlyList<Findings> group) => Append(payload => _codec.WriteFound(payload, group));

    public void AppendEnded(RunEnding ending) => Append(payload => _codec.WriteEnded(payload, ending));

    public void ThrowIfDisturbed() =>
        _file.ThrowIfDisturbed(Length, "Put it back, or a copy of any age, and use `Resume` to do the rest again.");

    public void Dispose() => _file.Dispose();

    private void Append(Action<IBufferWriter<byte>> encode)
    {
        _payload.ResetWrittenCount();
        encode(_payload);
        FrameHeader.For(_payload.WrittenSpan).Write(_header);

        // Before, as a write past the end of a cut file would hide the cut. After, as the frame is about to be announced.
        ThrowIfDisturbed();
        WriteAndFlush();
        ThrowIfDisturbed();
    }

    private void WriteAndFlush()
    {
        try
        {
            RandomAccess.Write(_file.Handle, [_header, _payload.WrittenMemory], Length);
            Disk.Flush(_file.Handle, _file.Path);
            Length += FrameHeader.Bytes + _payload.WrittenCount;
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            TakeBackFrame();

            // .NET reports EFBIG as out of range.
            string cause = error is IOException ? error.Message.TrimEnd('.') : "The file has reached its size limit";
            string remedy = Disk.IsFull(error) || error is not IOException ? "make room" : "check the disk";
            throw new IOException(
                $"Cannot write the run log: {cause}. The log is whole so far: {remedy}, then use `Resume`.", error);
        }
    }

    /// <summary>A frame whose flush failed can still be read from the page cache, and would pass for stored.</summary>
    private void TakeBackFrame()
    {
        try
        {
            RandomAccess.SetLength(_file.Handle, Length);
        }
        catch (IOException)
        {
            // The disk is failing, and the first error is the one to report.
        }
    }
}
