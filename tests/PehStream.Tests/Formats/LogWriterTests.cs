using PehStream.Core.Results;
using PehStream.Formats.Runs;

namespace PehStream.Tests.Formats;

/// <summary>Logs written frame by frame, and what a reader makes of them and of their damage.</summary>
public sealed class LogWriterTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Log => _folder["log.peh"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_pending_candidate_and_both_endings_read_back()
    {
        var checkpoint = new Checkpoint { Pending = new Candidate(1, 2, 3.5, 4.5f, InjectionId: 5) };
        using (var writer = new LogWriter(Log, Runs.Codec, wholeBytes: 0))
        {
            writer.AppendEnded(RunEnding.Stopped);
            writer.AppendFound([new Findings(checkpoint, [], [], [])]);
            writer.AppendEnded(RunEnding.Completed);
        }

        List<LogEntry> entries = Read();

        Assert.Equal([RunEnding.Stopped, RunEnding.Completed], entries.OfType<LogEntry.Ended>().Select(each => each.Ending));
        Assert.Equal(checkpoint, Assert.IsType<LogEntry.Found>(entries[1]).Findings.Checkpoint);
    }

    [Fact]
    public void A_writer_cuts_a_torn_tail_that_is_longer_than_what_it_appends()
    {
        _folder.Write("log.peh", new byte[500]);

        using var writer = new LogWriter(Log, Runs.Codec, wholeBytes: 0);
        writer.AppendStarted();

        Assert.Equal(18, new FileInfo(Log).Length);
    }

    [Fact]
    public void A_writer_does_not_write_past_the_end_of_a_log_that_was_cut()
    {
        using var writer = new LogWriter(Log, Runs.Codec, wholeBytes: 0);
        writer.AppendStarted();
        using (File.Open(Log, FileMode.Truncate, FileAccess.Write, FileShare.ReadWrite))
        {
            Assert.Contains("was changed by another program", Assert.Throws<IOException>(writer.AppendStarted).Message);
        }

        Assert.Empty(File.ReadAllBytes(Log));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(10_000)]
    public void A_last_frame_of_full_length_that_fails_its_checksum_is_a_torn_tail(int segments)
    {
        using (var writer = new LogWriter(Log, Runs.Codec, wholeBytes: 0))
        {
            writer.AppendStarted();
            Segment[] apart = [.. Enumerable.Range(0, segments).Select(i => new Segment(2 * i, (2 * i) + 1))];
            writer.AppendFound([new Findings(new Checkpoint(), [], [], apart)]);
        }

        Assert.Equal(2, Read().Count);
        File.WriteAllBytes(Log, [.. File.ReadAllBytes(Log)[..^9], .. new byte[9]]);
        Assert.Single(Read());
    }

    [Fact]
    public void A_frame_after_a_long_hole_makes_it_damage_wherever_its_header_falls()
    {
        const int ScanBytes = 1 << 16;
        using (var writer = new LogWriter(Log, Runs.Codec, wholeBytes: 0))
        {
            writer.AppendStarted();
        }

        byte[] frame = File.ReadAllBytes(Log);
        Assert.All(Enumerable.Range(ScanBytes - 40, 80), holeBytes =>
        {
            // The magic word alone is no header.
            File.WriteAllBytes(Log, [.. frame, 0, .. "PEH1"u8, .. new byte[holeBytes], .. frame]);
            Expect.Refusal("damaged at byte 18", Read);
        });
    }

    private List<LogEntry> Read()
    {
        using var reader = new LogReader(Log, Runs.Codec);
        return [.. reader.ReadToEnd()];
    }
}
