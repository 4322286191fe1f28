namespace PehStream.Core.Batches;

/// <summary>How much a search needs on either side of the stretch that it answers for.</summary>
internal sealed record Margins(int LeadSamples, int TrailSamples)
{
    public static Margins None { get; } = new(0, 0);
}
