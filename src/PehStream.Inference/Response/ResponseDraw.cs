namespace PehStream.Inference.Response;

/// <summary>
/// A trigger that the chain gave on a snippet of simulated data, and the rate of real triggers that it stands for.
/// </summary>
/// <param name="SnrBin">Its bin of SNR.</param>
/// <param name="AmplitudeBin">Its bin of amplitude.</param>
/// <param name="Hz">For a pulse, the rate beyond what the same noise gives alone, which can be negative.</param>
/// <param name="MatchedHz">The rate with the pulse's peak inside the trigger's window.</param>
internal readonly record struct ResponseDraw(short SnrBin, short AmplitudeBin, float Hz, float MatchedHz);
