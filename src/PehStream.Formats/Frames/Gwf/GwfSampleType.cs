using PehStream.Formats.Strain;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>What a vector's samples are.</summary>
internal sealed record GwfSampleType(NumberKind Kind, int Bytes)
{
    public const int DoubleCode = 2;
    public const int UInt32Code = 10;

    private static readonly GwfSampleType?[] ByCode =
    [
        new(NumberKind.Signed, 1), new(NumberKind.Signed, 2), new(NumberKind.Real, 8), new(NumberKind.Real, 4),
        new(NumberKind.Signed, 4), new(NumberKind.Signed, 8), new(NumberKind.Complex, 8), new(NumberKind.Complex, 16),
        null, // text
        new(NumberKind.Unsigned, 2), new(NumberKind.Unsigned, 4), new(NumberKind.Unsigned, 8), new(NumberKind.Unsigned, 1),
    ];

    public static GwfSampleType? Of(long code) => code >= 0 && code < ByCode.Length ? ByCode[code] : null;
}
