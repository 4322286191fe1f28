using PehStream.Formats.Strain;

namespace PehStream.Formats.Frames.Gwf;

/// <summary>An FrVect that holds a series of numbers: what they are, and where their packed bytes lie.</summary>
internal sealed record GwfVector(GwfStructure Structure, GwfSampleType Type, long Samples, double StepSeconds)
{
    private const int TextType = 8;

    /// <summary>Far beyond any real vector, and far enough below 2^63 for sums and products of lengths.</summary>
    private const long MaxSamples = 1L << 40;

    public double OffsetSeconds { get; private init; }

    public long CompressionCode { get; private init; }

    public (long Start, long End) Data { get; private init; }

    /// <summary>Version 9 can mark single samples as invalid.</summary>
    public bool HasValidityMask { get; private init; }

    /// <summary>Null for a vector that is empty, or holds text or an image.</summary>
    public static GwfVector? From(GwfRecord record)
    {
        long samples = record.Integer("nData");
        long typeCode = record.Integer("type");
        if (samples == 0 || typeCode == TextType || record.Integer("nDim") != 1)
        {
            return null;
        }

        if (samples is < 0 or > MaxSamples || samples != record.Integer("nx"))
        {
            throw record.Damaged("gives a length that cannot be right");
        }

        GwfSampleType type = GwfSampleType.Of(typeCode) ?? throw record.Damaged($"has the unknown type {typeCode}");
        return new GwfVector(record.Structure, type, samples, record.Real("dx"))
        {
            OffsetSeconds = record.Real("startX"),
            CompressionCode = record.Integer("compress"),
            Data = record.Extent("data"),
            HasValidityMask = record.Has("nDataValid") && record.Integer("nDataValid") != 0,
        };
    }

    /// <summary>Whether these are real numbers that fill a frame exactly, as nearly every vector's do.</summary>
    public bool Fills(double frameSeconds) =>
        Type.Kind != NumberKind.Complex && OffsetSeconds == 0 && Samples * StepSeconds == frameSeconds;
}
