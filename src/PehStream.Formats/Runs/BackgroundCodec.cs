using MessagePack;
using PehStream.Core.Results;
using PehStream.Formats.Columns;

namespace PehStream.Formats.Runs;

/// <summary>What the time slides gained, as a MessagePack array with an item for each combination of live detectors.</summary>
internal static class BackgroundCodec
{
    private const int CombinationFields = 5;
    private const int CountFields = 3;

    public static void Write(ref MessagePackWriter writer, Background background) =>
        writer.WriteList([.. background.Combinations], WriteCombination);

    public static Background Read(ref MessagePackReader reader)
    {
        var background = new Background();
        int combinations = reader.ReadArrayHeader();
        for (int i = 0; i < combinations; i++)
        {
            reader.ExpectArrayOf(CombinationFields);
            SlideCounts counts = background.Of(new DetectorSet(reader.ReadInt32()));
            counts.LiveSamples = reader.ReadInt64();
            counts.SlidSamples = reader.ReadInt64();
            foreach ((int rankBin, int balance, long count) in reader.ReadList(ReadCount))
            {
                counts.AddEvents(new EventCell(rankBin, balance), count);
            }

            foreach ((int detector, int snrBin, long count) in reader.ReadList(ReadCount))
            {
                counts.AddTriggers(detector, snrBin, count);
            }
        }

        return background;
    }

    private static void WriteCombination(ref MessagePackWriter writer, (DetectorSet Live, SlideCounts Counts) combination)
    {
        (DetectorSet live, SlideCounts counts) = combination;
        writer.WriteArrayHeader(CombinationFields);
        writer.Write(live.Bits);
        writer.Write(counts.LiveSamples);
        writer.Write(counts.SlidSamples);
        writer.WriteList([.. counts.Events.Select(each => (each.Key.RankBin, each.Key.Balance, each.Value))], WriteCount);
        writer.WriteList([.. counts.Triggers.Select(each => (each.Key.Detector, each.Key.SnrBin, each.Value))], WriteCount);
    }

    private static void WriteCount(ref MessagePackWriter writer, (int First, int Second, long Count) bin)
    {
        writer.WriteArrayHeader(CountFields);
        writer.Write(bin.First);
        writer.Write(bin.Second);
        writer.Write(bin.Count);
    }

    private static (int First, int Second, long Count) ReadCount(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(CountFields);
        return (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt64());
    }
}
