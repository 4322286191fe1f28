using CsCheck;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Runs;

namespace PehStream.Tests.Formats;

public sealed class RunLogTests : IDisposable
{
    private static readonly byte[] Log = File.ReadAllBytes(Repository.Fixture("format-1/log.peh"));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_log_cut_anywhere_gives_its_whole_frames()
    {
        long[] ends = FrameEnds(Log);
        Assert.True(ends.Length > 5);

        Assert.All(Gen.Int[0, Log.Length].Cases(300).Concat(Enumerable.Range(0, 60)), length =>
            Assert.Equal(ends.Where(end => end <= length), FrameEnds(Log[..length])));
    }

    [Fact]
    public void Zeros_left_by_a_power_cut_are_a_torn_tail() =>
        Assert.Equal(FrameEnds(Log), FrameEnds([.. Log, .. new byte[4096]]));

    [Fact]
    public void A_flipped_bit_before_the_last_frame_is_always_reported_at_its_frame()
    {
        long[] ends = FrameEnds(Log);
        IEnumerable<int> headers = ends[..^2].SelectMany(end => Enumerable.Range((int)end, FrameHeader.Bytes));

        Assert.All(Gen.Int[0, (int)ends[^2] - 1].Cases(300).Concat(headers), position =>
        {
            byte[] damaged = [.. Log];
            damaged[position] ^= (byte)(1 << (position % 8));
            Expect.Refusal($"damaged at byte {ends.LastOrDefault(end => end <= position)}:", () => FrameEnds(damaged));
        });
    }

    [Fact]
    public void Any_payload_with_a_sound_checksum_is_read_or_refused()
    {
        long[] ends = FrameEnds(Log);
        byte[] found = Log[((int)ends[0] + FrameHeader.Bytes)..(int)ends[1]];
        Gen<byte[]> payloads = Gen.Select(
            Gen.Int[0, Math.Min(300, found.Length - 1)],
            Gen.Byte.Array[1, 6],
            Gen.Bool,
            (at, bytes, isCut) => (byte[])[.. found[..at], .. bytes, .. isCut ? [] : found.Skip(at + bytes.Length)]);

        Property.ReadsOrRefuses(payloads.Cases(2000), payload =>
        {
            byte[] header = new byte[FrameHeader.Bytes];
            FrameHeader.For(payload).Write(header);
            FrameEnds([.. header, .. payload]);
        });
    }

    [Fact]
    public void Any_description_is_read_or_refused() => Property.ReadsOrRefuses(
        Property.Mangled(File.ReadAllText(Repository.Fixture("format-1/run.json"))).Cases(2000),
        text => RunDescription.Parse(text, "run.json"));

    [Fact]
    public void A_missing_log_is_named() => Assert.Throws<InputException>(() => new LogReader(_folder["absent.peh"], Runs.Codec));

    private long[] FrameEnds(byte[] log)
    {
        using var reader = new LogReader(
            _folder.Write("log.peh", log), new OneDetectorCodec(1, new Settings()), withInjections: true);
        return [.. reader.ReadToEnd().Select(_ => reader.Position)];
    }
}
