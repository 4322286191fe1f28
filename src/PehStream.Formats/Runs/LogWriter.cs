using System.Buffers;
using Microsoft.Win32.SafeHandles;
using PehStream.Core.Records;

namespace PehStream.Formats.Runs;

/// <summary>Appends frames to a run log. Each is on the disk, not just in the page cache, when its call returns.</summary>
internal sealed class LogWriter : IDisposable
{
    private readonly SafeFileHandle _file;
    private readonly ArrayBufferWriter<byte> _payload = new();
    private readonly byte[] _header = new byte[FrameHeader.Bytes];

    /// <summary>Opens a log to append after its whole frames, and cuts whatever follows them.</summary>
    public LogWriter(string path, long wholeBytes)
    {
        _file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read);
        Length = wholeBytes;
        RandomAccess.SetLength(_file, Length);

        // The last writer may have died between a write and its flush.
        RandomAccess.FlushToDisk(_file);
    }

    public long Length { get; private set; }

    public void AppendStarted()
    {
        LogEncoder.WriteStarted(_payload);
        Commit();
    }

    public void AppendFound(IReadOnlyList<Findings> group)
    {
        LogEncoder.WriteFound(_payload, group);
        Commit();
    }

    public void AppendEnded(RunEnding ending)
    {
        LogEncoder.WriteEnded(_payload, ending);
        Commit();
    }

    public void Dispose() => _file.Dispose();

    private void Commit()
    {
        try
        {
            FrameHeader.For(_payload.WrittenSpan).Write(_header);
            RandomAccess.Write(_file, [_header, _payload.WrittenMemory], Length);
            RandomAccess.FlushToDisk(_file);
            Length += FrameHeader.Bytes + _payload.WrittenCount;
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // Half a frame would be a torn tail; without it the log is a clean prefix. (.NET reports EFBIG as out of range.)
            RandomAccess.SetLength(_file, Length);
            string cause = error is IOException ? error.Message : "The file has reached its size limit";
            throw new IOException(
                $"Cannot write the run log: {cause}. The log is whole so far: make room, then use --resume.", error);
        }
        finally
        {
            _payload.ResetWrittenCount();
        }
    }
}
