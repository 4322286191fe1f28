namespace PehStream.Core.Results;

/// <summary>
/// A merger that was added to a copy of the strain to measure the search's sensitivity, and that gave an event.
/// </summary>
/// <param name="TimeGps">When it passed the Earth's centre.</param>
/// <param name="Live">The detectors that were live then.</param>
/// <param name="Rank">That of its event.</param>
/// <param name="HeavierSolar">Its heavier mass, at the source.</param>
/// <param name="LighterSolar">The lighter.</param>
/// <param name="Redshift">Its redshift.</param>
/// <param name="Weight">
/// Times a population's density at these masses and its evolution at this redshift, this is the volume-time that the injection
/// stands for, in Gpc^3 yr. So the injections that were missed need not be kept.
/// </param>
internal readonly record struct FoundInjection(
    double TimeGps, DetectorSet Live, float Rank, float HeavierSolar, float LighterSolar, float Redshift, float Weight);
