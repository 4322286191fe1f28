namespace PehStream.Core.Search.Bank.Templates;

/// <summary>A spectrum at one frequency: its amplitude times exp(-2 pi i turns).</summary>
/// <param name="Hz">The frequency.</param>
/// <param name="Turns">The phase.</param>
/// <param name="Seconds">The slope of the phase, which is when the wave passes through that frequency.</param>
/// <param name="Amplitude">The modulus.</param>
internal readonly record struct Knot(double Hz, double Turns, float Seconds, float Amplitude);
