using CsCheck;
using PehStream.Formats.Frames;
using PehStream.Formats.Strain;

using static PehStream.Tests.Frames.Stretches;

namespace PehStream.Tests.Frames;

public sealed class DamagedFrameTests : IDisposable
{
    /// <summary>Short frames, so that most damage hits a header. The second one's state is bad.</summary>
    private static readonly double[] Expected = [.. Ramp(64), .. Enumerable.Repeat(double.NaN, 64)];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(6, true, "diff-zeros")]
    [InlineData(8, true, "raw")]
    [InlineData(8, false, "raw")]
    [InlineData(9, true, "zstd")]
    public void A_mutated_file_is_refused_or_gives_the_right_values(int version, bool sumsStructures, string packing)
    {
        byte[] sound = TwoFrames(new GwfBuilder(version, isBigEndian: version == 6, sumsStructures), packing).Build();

        Property.ReadsOrRefuses(Mutations(sound).Cases(400).Append(sound), bytes =>
        {
            StrainStretch stretch = Only(Write(bytes));
            Assert.Equal(new StrainHeader("H1", GwfBuilder.StartGps, 1024, 128), stretch.Header);
            Assert.Equal(Expected, stretch.ReadAll());
        });
    }

    [Fact]
    public void A_mutated_file_of_the_writers_is_refused_or_gives_the_right_values()
    {
        using var sound = new MemoryStream();
        GwfWriter.Write(sound, new StrainFrame("H1", 5, 0, 1024, Ramp(1024), Enumerable.Repeat(3u, 16).ToArray()));

        Property.ReadsOrRefuses(Mutations(sound.ToArray()).Cases(300).Append(sound.ToArray()), bytes =>
            Assert.Equal(Ramp(1024), Only(Write(bytes)).ReadAll()));
    }

    // With its checksums repaired, a file may rightly say something else. What must hold is that no length in it is trusted.
    [Theory]
    [InlineData(6, "diff-zeros")]
    [InlineData(8, "raw")]
    [InlineData(8, "zlib")]
    [InlineData(9, "diff-zstd")]
    public void A_mutated_file_with_repaired_checksums_is_refused_or_read_in_bounded_memory(int version, string packing)
    {
        GwfBuilder builder = TwoFrames(new GwfBuilder(version), packing);

        Property.ReadsOrRefuses(Mutations(builder.Build()).Cases(600).Select(builder.Repaired), bytes =>
        {
            string path = Write(bytes);
            List<ChannelSummary> channels = ChannelSummary.AllIn(path);
            long samples = StrainStretch.AllIn(path, "").Sum(stretch => stretch.ReadAll().Length);
            Assert.InRange(samples, 1, channels.Sum(channel => channel.Series.Samples));
        });
    }

    [Fact]
    public void A_bad_checksum_is_named_with_its_position_and_spoils_only_its_own_frame()
    {
        GwfBuilder builder = TwoFrames(new GwfBuilder(), "raw");
        byte[] bytes = builder.Build();
        int vectorAt = builder.Structures.Where(each => each.Kind == "FrVect").ElementAt(2).Start;
        bytes[vectorAt + 100] ^= 1;
        string message = $"a.gwf is damaged at byte {vectorAt}: the 'FrVect' there has a bad checksum";

        // Listing does not read the samples.
        StrainStretch stretch = Only(Write(bytes));

        Expect.Refusal(message, stretch.ReadAll);
        Expect.Refusal(message, () => ChannelSummary.AllIn(stretch.Path));
        Assert.Equal(Ramp(64), (stretch with { Header = stretch.Header with { Samples = 64 } }).ReadAll());
    }

    [Fact]
    public void A_damaged_start_is_not_trusted_even_by_a_listing()
    {
        GwfBuilder builder = TwoFrames(new GwfBuilder(), "raw");
        byte[] bytes = builder.Build();

        // The top byte of startX, before the unit and the checksum.
        bytes[builder.Structures.First(each => each.Kind == "FrVect").End - 9] = 0x40;

        Expect.Refusal("bad checksum", () => StrainStretch.AllIn(Write(bytes), ""));
    }

    [Fact]
    public void A_file_that_is_cut_anywhere_is_named_with_where_it_ends()
    {
        GwfBuilder builder = TwoFrames(new GwfBuilder(), "raw");
        byte[] bytes = builder.Build();

        Assert.All(builder.Structures.SelectMany(each => new[] { each.Start, each.End - 1 }).Append(20), length =>
            Expect.Refusal($"is cut short at byte {length}:", () => Only(Write(bytes[..length]))));
        Expect.Refusal("goes on after its end", () => Only(Write([.. bytes, .. bytes])));
        Expect.Refusal("is empty", () => Only(Write([])));
        Expect.Refusal("damaged at byte 0", () => Only(Write(bytes[..3])));
    }

    [Fact]
    public void A_file_that_is_replaced_or_deleted_after_it_was_listed_is_refused()
    {
        StrainStretch stretch = Only(Write(TwoFrames(new GwfBuilder(), "raw").Build()));

        Write(TwoFrames(new GwfBuilder(), "raw", firstSecond: 9).Build());
        Expect.Refusal("has changed", stretch.ReadAll);
        File.Delete(stretch.Path);
        Expect.Refusal("no such file", stretch.ReadAll);
    }

    private static GwfBuilder TwoFrames(GwfBuilder builder, string packing, int firstSecond = 0)
    {
        foreach (int frame in new[] { 0, 1 })
        {
            builder.Frame(
                firstSecond + (frame / 16.0),
                new TestChannel("H1:STRAIN", Ramp(64, 64 * frame)) { Packing = packing },
                new TestChannel("H1:GDS-CALIB_STATE_VECTOR", new[] { frame == 0 ? 3 : 0 }, 16) { Packing = packing });
        }

        return builder;
    }

    /// <summary>A few runs of bytes overwritten, often with the values that make a length tiny or huge.</summary>
    private static Gen<byte[]> Mutations(byte[] sound) =>
        Gen.Select(Gen.Int[0, sound.Length - 1], Property.OneOf(1, 1, 2, 8), Gen.OneOf(Gen.Byte, Property.OneOf<byte>(0, 1, 255)))
            .Array[1, 2]
            .Select(edits =>
            {
                byte[] bytes = [.. sound];
                foreach ((int at, int length, byte value) in edits)
                {
                    bytes.AsSpan(at, Math.Min(length, bytes.Length - at)).Fill(value);
                }

                return bytes;
            });

    private string Write(byte[] bytes) => _folder.Write("a.gwf", bytes);
}
