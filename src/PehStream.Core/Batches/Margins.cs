namespace PehStream.Core.Batches;

/// <summary>How much a search needs on either side of the stretch that it answers for.</summary>
internal sealed record Margins(int LeadSamples, int TrailSamples)
{
    public static Margins None { get; } = new(0, 0);

    /// <summary>What it needs of the strain, if it starts from strain and makes the samples itself.</summary>
    public StrainMargins? Strain { get; init; }
}
