namespace PehStream.Formats.Frames.Gwf;

/// <summary>
/// Walks a file's structures a frame at a time. The table of contents is optional, so it is not used. Every structure but a
/// vector is verified on the way, wanted or not: one that is damaged could have been a state vector's.
/// </summary>
internal sealed class GwfWalker(GwfInput input, GwfHeader header, bool verifiesEverything)
{
    private readonly GwfChecksums _checksums = new(input, header);
    private bool _lacksSomeChecksum;

    /// <summary>Strain and its masks are read in step, so they ask for the same frame in turn.</summary>
    private (long Position, GwfFrame Frame)? _latest;

    public GwfDictionary Dictionary { get; private set; } = new();

    /// <summary>Takes over what an earlier walk has learnt, so that this one can start in the middle of the file.</summary>
    public void Adopt(GwfDictionary dictionary) =>
        Dictionary = dictionary.KnownUpTo > Dictionary.KnownUpTo ? dictionary : Dictionary;

    /// <summary>The first frame from the end of the header or of another frame, or null at the file's proper end.</summary>
    public GwfFrame? FrameFrom(long position)
    {
        if (_latest?.Position != position)
        {
            _latest = ReadFrame(position) is { } frame ? (position, frame) : null;
        }

        return _latest?.Frame;
    }

    private GwfFrame? ReadFrame(long position)
    {
        GwfFrame? frame = null;
        while (true)
        {
            GwfStructure structure = VerifiedAt(position);
            position = structure.End;
            switch (structure.Kind.Name, frame)
            {
                case ("FrameH", null):
                    frame = new GwfFrame(Fields(structure));
                    break;
                case ("FrAdcData" or "FrProcData" or "FrSimData", not null):
                    frame.AddChannel(Fields(structure));
                    break;
                case ("FrVect", _):
                    // Even for a vector that is not wanted, fields that fill it vouch for its length.
                    GwfRecord vector = Fields(structure);
                    frame?.AddVector(vector, input);
                    break;
                case ("FrEndOfFrame", not null):
                    _lacksSomeChecksum |= !header.HasStructureChecksums && !_checksums.VerifyFrame(frame, Fields(structure));
                    frame.Close(structure);
                    return frame;
                case ("FrEndOfFile", null):
                    _checksums.VerifyEnd(Fields(structure), verifiesWholeFile: verifiesEverything || _lacksSomeChecksum);
                    return null;
                case ("FrameH" or "FrAdcData" or "FrProcData" or "FrSimData" or "FrEndOfFrame" or "FrEndOfFile", _):
                    throw input.Damaged(structure.Start, $"the {structure.Label} there is out of place");
                case var _ when structure.Kind.Class <= GwfKind.Element.Class && structure.Start >= Dictionary.KnownUpTo:
                    Dictionary.Learn(Fields(structure));
                    break;
            }
        }
    }

    private GwfStructure VerifiedAt(long position)
    {
        var structure = GwfStructure.At(position, input, header, Dictionary);
        if (verifiesEverything || structure.Kind.Name != "FrVect")
        {
            structure.Verify(input);
        }

        _lacksSomeChecksum |= header.HasStructureChecksums && !structure.HasChecksum;
        return structure;
    }

    private GwfRecord Fields(GwfStructure structure) => new(input, header, structure);
}
