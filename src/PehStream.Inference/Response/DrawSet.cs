namespace PehStream.Inference.Response;

/// <summary>The draws of the pulses at one redshift, or of a part of the noise.</summary>
internal sealed record DrawSet(double Redshift, ResponseDraw[] Draws);
