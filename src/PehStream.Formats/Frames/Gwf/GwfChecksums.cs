namespace PehStream.Formats.Frames.Gwf;

/// <summary>Verifies the checksums that reach over more than one structure: a frame's, the header's and the file's.</summary>
internal sealed class GwfChecksums(GwfInput input, GwfHeader header)
{
    /// <summary>For version 6. Gives whether the frame had a checksum.</summary>
    public bool VerifyFrame(GwfFrame frame, GwfRecord endOfFrame)
    {
        bool hasChecksum = HasOldChecksum(endOfFrame);
        if (hasChecksum && !MatchesOldChecksum(frame.Start, endOfFrame))
        {
            throw input.Damaged(frame.Start, "the frame there has a bad checksum");
        }

        return hasChecksum;
    }

    /// <param name="endOfFile">The FrEndOfFile.</param>
    /// <param name="verifiesWholeFile">Whether to pass over every byte, for what no smaller checksum has covered.</param>
    public void VerifyEnd(GwfRecord endOfFile, bool verifiesWholeFile)
    {
        long end = endOfFile.Structure.End;
        long claimedBytes = endOfFile.Integer("nBytes");
        if (end != input.Length)
        {
            throw input.Damaged(end, "it goes on after its end");
        }

        // A writer that does not count its bytes gives 0.
        if (claimedBytes != 0 && claimedBytes != end)
        {
            throw endOfFile.Damaged($"says that the file has {claimedBytes} bytes, not {end}");
        }

        long headerChecksum = header.HasStructureChecksums ? endOfFile.Integer("chkSumFrHeader") : 0;
        if (headerChecksum != 0 && headerChecksum != input.Sum(0, GwfHeader.Bytes).Value)
        {
            throw input.Damaged(0, "its header has a bad checksum");
        }

        if (verifiesWholeFile && !MatchesFileChecksum(endOfFile))
        {
            throw endOfFile.Damaged("has a checksum that does not match the file");
        }
    }

    private static bool HasOldChecksum(GwfRecord end) => end.Integer("chkType") != 0;

    private bool MatchesFileChecksum(GwfRecord endOfFile)
    {
        if (!header.HasStructureChecksums)
        {
            return !HasOldChecksum(endOfFile) || MatchesOldChecksum(start: 0, endOfFile);
        }

        return !header.HasFileChecksum || input.Sum(0, input.Length - sizeof(uint)).Value == endOfFile.Integer("chkSumFile");
    }

    /// <summary>Version 6 sums up to the end of the structure that holds the checksum, with zeros in its place.</summary>
    private bool MatchesOldChecksum(long start, GwfRecord end)
    {
        (long fieldStart, long fieldEnd) = end.Extent("chkSum");
        var zeros = new Cksum(Remainder: 0, fieldEnd - fieldStart);
        Cksum sum = input.Sum(start, fieldStart).Append(zeros).Append(input.Sum(fieldEnd, end.Structure.End));
        return sum.Value == end.Integer("chkSum");
    }
}
