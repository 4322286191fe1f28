using System.Buffers;
using MessagePack;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Formats.Runs;

internal enum FrameKind
{
    Started,
    Found,
    Ended,
}

/// <summary>Writes log entries as MessagePack arrays, in the order that docs/formats.md gives.</summary>
internal static class LogEncoder
{
    public static void WriteStarted(IBufferWriter<byte> output)
    {
        var writer = new MessagePackWriter(output);
        writer.WriteArrayHeader(1);
        writer.Write((int)FrameKind.Started);
        writer.Flush();
    }

    public static void WriteEnded(IBufferWriter<byte> output, RunEnding ending)
    {
        var writer = new MessagePackWriter(output);
        writer.WriteArrayHeader(2);
        writer.Write((int)FrameKind.Ended);
        writer.Write((int)ending);
        writer.Flush();
    }

    /// <summary>
    /// Writes consecutive findings as one entry. Injections come last, so that most readers can stop before them.
    /// </summary>
    public static void WriteFound(IBufferWriter<byte> output, IReadOnlyList<Findings> group)
    {
        List<Segment> segments = [];
        foreach (Segment segment in group.SelectMany(findings => findings.Segments))
        {
            segment.AppendTo(segments);
        }

        var writer = new MessagePackWriter(output);
        writer.WriteArrayHeader(5);
        writer.Write((int)FrameKind.Found);
        Write(ref writer, group[^1].Checkpoint);

        writer.WriteArrayHeader(segments.Count);
        foreach (Segment segment in segments)
        {
            writer.WriteArrayHeader(2);
            writer.Write(segment.StartGps);
            writer.Write(segment.EndGps);
        }

        writer.WriteArrayHeader(group.Sum(findings => findings.Triggers.Count));
        foreach (Trigger trigger in group.SelectMany(findings => findings.Triggers))
        {
            Write(ref writer, trigger);
        }

        writer.WriteArrayHeader(group.Sum(findings => findings.Injections.Count));
        foreach (Findings findings in group)
        {
            for (int i = 0; i < findings.Injections.Count; i++)
            {
                Write(ref writer, findings.Injections[i]);
            }
        }

        writer.Flush();
    }

    private static void Write(ref MessagePackWriter writer, Checkpoint checkpoint)
    {
        writer.WriteArrayHeader(9);
        Write(ref writer, checkpoint.Total);
        Write(ref writer, checkpoint.Settled);
        writer.Write(checkpoint.Triggers);
        writer.Write(checkpoint.Matched);
        writer.Write(checkpoint.Records);
        Write(ref writer, (double?)checkpoint.RecordSigma);
        Write(ref writer, checkpoint.LastWindowStart);
        Write(ref writer, unchecked((long?)checkpoint.Fingerprint));
        if (checkpoint.Pending is not { } pending)
        {
            writer.WriteNil();
            return;
        }

        writer.WriteArrayHeader(5);
        writer.Write(pending.WindowStart);
        writer.Write(pending.PeakSample);
        writer.Write(pending.Snr);
        writer.Write(pending.AmplitudeSigma);
        Write(ref writer, pending.InjectionId);
    }

    private static void Write(ref MessagePackWriter writer, Tally tally)
    {
        writer.WriteArrayHeader(5);
        writer.Write(tally.Sample);
        writer.Write(tally.LiveSamples);
        writer.Write(tally.Slices);
        writer.Write(tally.SlicesPassed);
        writer.Write(tally.Injections);
    }

    private static void Write(ref MessagePackWriter writer, Trigger trigger)
    {
        writer.WriteArrayHeader(10);
        writer.Write(trigger.Id);
        writer.Write(trigger.TimeGps);
        writer.Write(trigger.WindowStartGps);
        writer.Write(trigger.WindowEndGps);
        writer.Write(trigger.Ifo);
        writer.Write(trigger.Snr);
        writer.Write(trigger.AmplitudeStrain);
        writer.Write(trigger.AmplitudeSigma);
        writer.Write(trigger.IsRecord);
        Write(ref writer, trigger.InjectionId);
    }

    private static void Write(ref MessagePackWriter writer, in Injection injection)
    {
        writer.WriteArrayHeader(8);
        writer.Write(injection.Id);
        writer.Write(injection.TimeGps);
        writer.Write(injection.Population);
        Write(ref writer, injection.Redshift);
        Write(ref writer, injection.LuminosityDistanceMpc);
        Write(ref writer, injection.Antenna);
        writer.Write(injection.AmplitudeSigma);
        writer.Write(injection.OptimalSnr);
    }

    private static void Write(ref MessagePackWriter writer, long? value)
    {
        if (value is null)
        {
            writer.WriteNil();
        }
        else
        {
            writer.Write(value.Value);
        }
    }

    private static void Write(ref MessagePackWriter writer, double? value)
    {
        if (value is null)
        {
            writer.WriteNil();
        }
        else
        {
            writer.Write(value.Value);
        }
    }
}
