using System.Buffers;
using System.Buffers.Binary;
using MessagePack;
using PehStream.Core.Results;
using PehStream.Formats.Columns;

namespace PehStream.Formats.Runs;

/// <summary>An event's picture as a MessagePack array. Its samples are 16-bit floats, which is finer than any screen.</summary>
internal static class PictureCodec
{
    private const int PictureFields = 4;
    private const int DetectorFields = 3;
    private const int SampleBytes = 2;

    public static void Write(ref MessagePackWriter writer, EventPicture picture)
    {
        writer.WriteArrayHeader(PictureFields);
        writer.Write(picture.EventId);
        writer.Write(picture.StartGps);
        writer.Write(picture.RateHz);
        writer.WriteList(picture.Detectors, WriteDetector);
    }

    public static EventPicture Read(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(PictureFields);
        return new EventPicture(reader.ReadInt64(), reader.ReadDouble(), reader.ReadInt32(), reader.ReadList(ReadDetector));
    }

    private static void WriteDetector(ref MessagePackWriter writer, DetectorPicture detector)
    {
        writer.WriteArrayHeader(DetectorFields);
        writer.Write(detector.Ifo);
        writer.Write(BytesOf(detector.Strain));
        writer.Write(BytesOf(detector.Template));
    }

    private static DetectorPicture ReadDetector(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(DetectorFields);
        return new DetectorPicture(reader.ReadString() ?? "", ReadSamples(ref reader), ReadSamples(ref reader));
    }

    private static byte[] BytesOf(float[] samples)
    {
        byte[] bytes = new byte[SampleBytes * samples.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            BinaryPrimitives.WriteHalfLittleEndian(
                bytes.AsSpan(SampleBytes * i), Half.Clamp((Half)samples[i], Half.MinValue, Half.MaxValue));
        }

        return bytes;
    }

    private static float[] ReadSamples(ref MessagePackReader reader)
    {
        byte[] bytes = reader.ReadBytes()?.ToArray() ?? [];
        return [.. Enumerable.Range(0, bytes.Length / SampleBytes)
            .Select(i => (float)BinaryPrimitives.ReadHalfLittleEndian(bytes.AsSpan(SampleBytes * i)))];
    }
}
