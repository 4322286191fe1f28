namespace PehStream.Core.Configuration;

/// <summary>A flat Lambda-CDM universe.</summary>
internal sealed record CosmologySettings
{
    public double HubbleKmPerSecondPerMpc { get; init; } = 70;

    public double OmegaMatter { get; init; } = 0.3;
}
