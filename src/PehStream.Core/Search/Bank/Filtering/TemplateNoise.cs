namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>How one template fared in one stretch of one detector's strain.</summary>
/// <param name="LogSigma">The log of the SNR that the template itself has in that noise.</param>
/// <param name="BandwidthHz">The spread of the frequencies that its SNR comes from. It sets how often noise peaks.</param>
internal readonly record struct TemplateNoise(float LogSigma, float BandwidthHz);
