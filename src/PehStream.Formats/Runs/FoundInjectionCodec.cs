using MessagePack;
using PehStream.Core.Results;
using PehStream.Formats.Columns;

namespace PehStream.Formats.Runs;

/// <summary>A found injection as a MessagePack array.</summary>
internal static class FoundInjectionCodec
{
    private const int Fields = 7;

    public static void Write(ref MessagePackWriter writer, FoundInjection injection)
    {
        writer.WriteArrayHeader(Fields);
        writer.Write(injection.TimeGps);
        writer.Write(injection.Live.Bits);
        writer.Write(injection.Rank);
        writer.Write(injection.HeavierSolar);
        writer.Write(injection.LighterSolar);
        writer.Write(injection.Redshift);
        writer.Write(injection.Weight);
    }

    public static FoundInjection Read(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(Fields);
        return new FoundInjection(
            TimeGps: reader.ReadDouble(),
            Live: new DetectorSet(reader.ReadInt32()),
            Rank: reader.ReadSingle(),
            HeavierSolar: reader.ReadSingle(),
            LighterSolar: reader.ReadSingle(),
            Redshift: reader.ReadSingle(),
            Weight: reader.ReadSingle());
    }
}
