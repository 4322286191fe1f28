using MessagePack;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Columns;

namespace PehStream.Formats.Runs;

/// <summary>
/// A checkpoint as a MessagePack array. MessagePack's keyed types would do this in fewer lines, but they generate their code
/// in every process, which would slow every short command by more than half.
/// </summary>
internal static class CheckpointCodec
{
    private const int CheckpointFields = 9;
    private const int TallyFields = 5;
    private const int CandidateFields = 5;

    /// <summary>
    /// A candidate in strain also has its chi-squared, its re-weighted SNR, and its template's masses and spins.
    /// </summary>
    private const int MatchFields = 6;

    public static void Write(ref MessagePackWriter writer, Checkpoint checkpoint) =>
        Write(ref writer, checkpoint, isBrief: false);

    /// <summary>With nil for a settled tally that is the total. A network's log has several checkpoints in every frame.</summary>
    public static void WriteBrief(ref MessagePackWriter writer, Checkpoint checkpoint) =>
        Write(ref writer, checkpoint, isBrief: checkpoint.Settled == checkpoint.Total);

    public static Checkpoint Read(ref MessagePackReader reader)
    {
        bool isAtEdge = reader.CreatePeekReader().ReadArrayHeader() > CheckpointFields;
        reader.ExpectArrayOf(CheckpointFields + (isAtEdge ? 1 : 0));
        Tally total = ReadTally(ref reader);
        return new Checkpoint
        {
            Total = total,
            Settled = reader.TryReadNil() ? total : ReadTally(ref reader),
            Triggers = reader.ReadInt64(),
            Matched = reader.ReadInt64(),
            Records = reader.ReadInt64(),
            RecordSigma = (float?)reader.ReadOptionalReal(),
            LastWindowStart = reader.ReadOptionalInteger(),
            Fingerprint = unchecked((ulong?)reader.ReadOptionalInteger()),
            Pending = ReadCandidate(ref reader),
            EdgeDigest = isAtEdge ? reader.ReadUInt64() : null,
        };
    }

    private static void Write(ref MessagePackWriter writer, Checkpoint checkpoint, bool isBrief)
    {
        writer.WriteArrayHeader(CheckpointFields + (checkpoint.EdgeDigest is null ? 0 : 1));
        WriteTally(ref writer, checkpoint.Total);
        if (isBrief)
        {
            writer.WriteNil();
        }
        else
        {
            WriteTally(ref writer, checkpoint.Settled);
        }

        writer.Write(checkpoint.Triggers);
        writer.Write(checkpoint.Matched);
        writer.Write(checkpoint.Records);
        writer.WriteOptional((double?)checkpoint.RecordSigma);
        writer.WriteOptional(checkpoint.LastWindowStart);
        writer.WriteOptional(unchecked((long?)checkpoint.Fingerprint));
        WriteCandidate(ref writer, checkpoint.Pending);
        if (checkpoint.EdgeDigest is { } digest)
        {
            writer.Write(digest);
        }
    }

    private static void WriteTally(ref MessagePackWriter writer, Tally tally)
    {
        writer.WriteArrayHeader(TallyFields);
        writer.Write(tally.Sample);
        writer.Write(tally.LiveSamples);
        writer.Write(tally.Slices);
        writer.Write(tally.SlicesPassed);
        writer.Write(tally.Injections);
    }

    private static Tally ReadTally(ref MessagePackReader reader)
    {
        reader.ExpectArrayOf(TallyFields);
        return new Tally(
            Sample: reader.ReadInt64(),
            LiveSamples: reader.ReadInt64(),
            Slices: reader.ReadInt64(),
            SlicesPassed: reader.ReadInt64(),
            Injections: reader.ReadInt64());
    }

    private static void WriteCandidate(ref MessagePackWriter writer, Candidate? pending)
    {
        if (pending is not { } candidate)
        {
            writer.WriteNil();
            return;
        }

        writer.WriteArrayHeader(CandidateFields + (candidate.Match is null ? 0 : MatchFields));
        writer.Write(candidate.WindowStart);
        writer.Write(candidate.PeakSample);
        writer.Write(candidate.Snr);
        writer.Write(candidate.AmplitudeSigma);
        writer.WriteOptional(candidate.InjectionId);
        if (candidate.Match is { } match)
        {
            writer.Write(match.Chisq);
            writer.Write(match.ReweightedSnr);
            writer.WriteOptional(match.Binary?.Mass1Solar);
            writer.WriteOptional(match.Binary?.Mass2Solar);
            writer.WriteOptional(match.Binary?.Spin1z);
            writer.WriteOptional(match.Binary?.Spin2z);
        }
    }

    private static Candidate? ReadCandidate(ref MessagePackReader reader)
    {
        if (reader.TryReadNil())
        {
            return null;
        }

        bool hasMatch = reader.CreatePeekReader().ReadArrayHeader() > CandidateFields;
        reader.ExpectArrayOf(CandidateFields + (hasMatch ? MatchFields : 0));
        return new Candidate(
            WindowStart: reader.ReadInt64(),
            PeakSample: reader.ReadInt64(),
            Snr: reader.ReadDouble(),
            AmplitudeSigma: reader.ReadSingle(),
            InjectionId: reader.ReadOptionalInteger())
        {
            Match = hasMatch ? ReadMatch(ref reader) : null,
        };
    }

    private static TemplateMatch ReadMatch(ref MessagePackReader reader)
    {
        (double chisq, double reweightedSnr) = (reader.ReadDouble(), reader.ReadDouble());
        (double? mass1Solar, double? mass2Solar) = (reader.ReadOptionalReal(), reader.ReadOptionalReal());
        (double? spin1z, double? spin2z) = (reader.ReadOptionalReal(), reader.ReadOptionalReal());
        Binary? binary = mass1Solar is null ? null : new Binary(mass1Solar.Value, mass2Solar ?? 0, spin1z ?? 0, spin2z ?? 0);
        return new TemplateMatch(binary, chisq, reweightedSnr);
    }
}
