using PehStream.Formats.Text;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>Where a structure lies in its file, and what its first 14 bytes say.</summary>
internal readonly record struct GwfStructure(GwfKind Kind, long Instance, long Start, long End, bool HasChecksum)
{
    public long Pointer => GwfField.PointerTo(Kind.Class, Instance);

    /// <summary>The kind's name, fit for a message.</summary>
    public string Label => Spelling.Quote(Kind.Name);

    public static GwfStructure At(long start, GwfInput input, GwfHeader header, GwfDictionary dictionary)
    {
        if (input.Length - start < GwfKind.PrefixBytes)
        {
            throw input.CutShort(input.Length, "the structure that ends a frame file is missing");
        }

        // Version 6 spends both bytes after the length on the class.
        long length = input.Unsigned(start, 8);
        long scheme = header.HasStructureChecksums ? input.Unsigned(start + 8, 1) : 0;
        long classNumber = header.HasStructureChecksums ? input.Unsigned(start + 9, 1) : input.Unsigned(start + 8, 2);
        long instance = input.Unsigned(start + 10, 4);
        if (length < GwfKind.PrefixBytes || scheme > 1 || dictionary.KindOf((int)classNumber) is not { } kind)
        {
            throw input.Damaged(start, "what starts there is no structure that the file describes");
        }

        if (length > input.Length - start)
        {
            throw input.CutShort(input.Length, $"the {Spelling.Quote(kind.Name)} at byte {start} claims {length} bytes");
        }

        return new GwfStructure(kind, instance, start, start + length, HasChecksum: scheme == 1);
    }

    public void Verify(GwfInput input)
    {
        // The checksum is the last field, except that the whole file's follows it at the very end.
        long checksumAt = End - (Kind.Name == "FrEndOfFile" ? 2 * sizeof(uint) : sizeof(uint));
        if (HasChecksum && input.Sum(Start, checksumAt).Value != input.Unsigned(checksumAt, sizeof(uint)))
        {
            throw input.Damaged(Start, $"the {Label} there has a bad checksum");
        }
    }
}
