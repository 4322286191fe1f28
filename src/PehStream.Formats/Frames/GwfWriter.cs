using System.Runtime.InteropServices;
using PehStream.Formats.Frames.Gwf;
using PehStream.Formats.Time;

using static PehStream.Formats.Frames.Gwf.StandardKinds;

namespace PehStream.Formats.Frames;

/// <summary>
/// Writes one frame as a GWF file of version 8. Noise hardly compresses, so the samples are stored as they are.
/// </summary>
internal static class GwfWriter
{
    /// <summary>A negative run marks data as simulated.</summary>
    private const int SimulatedRun = -1;

    private const int TimeSeries = 1;
    private const int PlainLittleEndian = 256;
    private const int EndOfFileBytes = 46;

    // The dictionary is the same in every file. Its entries are numbered afresh after the frame.
    private static readonly Dictionary<GwfKind, byte[]> InFrame = GwfOutput.Describe(FrameH, ProcData, Vect, EndOfFrame);
    private static readonly Dictionary<GwfKind, byte[]> AfterFrame = GwfOutput.Describe(Toc, EndOfFile);
    private static readonly GwfKind[] Listed = [FrameH, ProcData, Vect, EndOfFrame, Toc];

    public static void Write(Stream output, StrainFrame frame)
    {
        frame.ThrowIfInconsistent();
        var file = new GwfOutput(output);
        file.Write(GwfHeader.Written);
        long framePosition = WriteFrameHeader(file, frame);

        file.Write(InFrame[ProcData]);
        long strainPosition = WriteChannel(file, instance: 0, frame.StrainChannel, frame.Seconds, hasNext: true);
        file.Write(InFrame[Vect]);
        WriteVector(file, instance: 0, frame.StrainChannel, frame.Strain.Span, frame.RateHz);
        long statePosition = WriteChannel(file, instance: 1, frame.StateChannel, frame.Seconds, hasNext: false);
        WriteVector(file, instance: 1, frame.StateChannel, frame.State.Span, StateVector.RateHz);

        file.Write(InFrame[EndOfFrame]);
        file.Write(EndOfFrame, 0, new() { ["run"] = SimulatedRun, ["frame"] = frame.Number, ["GTimeS"] = frame.StartGps });
        long contentsPosition = WriteContents(file, frame, framePosition, strainPosition, statePosition);
        WriteEnd(file, contentsPosition);
    }

    private static long WriteFrameHeader(GwfOutput file, StrainFrame frame)
    {
        file.Write(InFrame[FrameH]);
        long position = file.Position;
        file.Write(FrameH, 0, new()
        {
            ["name"] = "PehStream",
            ["run"] = SimulatedRun,
            ["frame"] = frame.Number,
            ["GTimeS"] = checked((uint)frame.StartGps),
            ["ULeapS"] = GpsTime.TaiMinusUtcSeconds(frame.StartGps),
            ["dt"] = frame.Seconds,
            ["procData"] = (ProcData, 0),
        });
        return position;
    }

    private static long WriteChannel(GwfOutput file, int instance, string name, int seconds, bool hasNext)
    {
        long position = file.Position;
        Dictionary<string, object> fields =
            new() { ["name"] = name, ["type"] = TimeSeries, ["tRange"] = seconds, ["data"] = (Vect, instance) };
        if (hasNext)
        {
            fields["next"] = (ProcData, instance + 1);
        }

        file.Write(ProcData, instance, fields);
        return position;
    }

    private static void WriteVector<T>(GwfOutput file, int instance, string name, ReadOnlySpan<T> samples, int rateHz)
        where T : struct
    {
        bool isStrain = typeof(T) == typeof(double);
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(samples);
        Dictionary<string, object> fields = new()
        {
            ["name"] = name,
            ["compress"] = PlainLittleEndian,
            ["type"] = isStrain ? GwfSampleType.DoubleCode : GwfSampleType.UInt32Code,
            ["nData"] = samples.Length,
            ["nBytes"] = bytes.Length,
            ["nDim"] = 1,
            ["nx"] = samples.Length,
            ["dx"] = 1.0 / rateHz,
            ["startX"] = 0,
            ["unitX"] = "s",
            ["unitY"] = isStrain ? "strain" : "",
        };
        file.Write(Vect, instance, fields, bytes);
    }

    private static long WriteContents(GwfOutput file, StrainFrame frame, long frameAt, long strainAt, long stateAt)
    {
        file.Write(AfterFrame[Toc]);
        long position = file.Position;
        file.Write(Toc, 0, new()
        {
            ["ULeapS"] = GpsTime.TaiMinusUtcSeconds(frame.StartGps),
            ["nFrame"] = 1,
            ["dataQuality"] = 0,
            ["GTimeS"] = frame.StartGps,
            ["GTimeN"] = 0,
            ["dt"] = frame.Seconds,
            ["runs"] = SimulatedRun,
            ["frame"] = frame.Number,
            ["positionH"] = frameAt,
            ["nFirstADC"] = 0,
            ["nFirstSer"] = 0,
            ["nFirstTable"] = 0,
            ["nFirstMsg"] = 0,
            ["nSH"] = Listed.Length,
            ["SHid"] = Array.ConvertAll(Listed, kind => kind.Class),
            ["SHname"] = Array.ConvertAll(Listed, kind => kind.Name),

            // The names must be in order, and STATE sorts before STRAIN.
            ["nProc"] = 2,
            ["nameProc"] = new[] { frame.StateChannel, frame.StrainChannel },
            ["positionProc"] = new[] { stateAt, strainAt },
        });
        return position;
    }

    private static void WriteEnd(GwfOutput file, long contentsPosition)
    {
        file.Write(AfterFrame[EndOfFile]);
        long fileBytes = file.Position + EndOfFileBytes;
        file.Write(EndOfFile, 0, new()
        {
            ["nFrames"] = 1,
            ["nBytes"] = fileBytes,
            ["seekTOC"] = fileBytes - contentsPosition,
            ["chkSumFrHeader"] = Cksum.Of(GwfHeader.Written).Value,
        });
        file.Complete();
    }
}
