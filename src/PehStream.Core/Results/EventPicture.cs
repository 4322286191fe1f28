namespace PehStream.Core.Results;

/// <summary>What one detector heard around an event, in standard deviations of its noise.</summary>
/// <param name="Ifo">The detector.</param>
/// <param name="Strain">Its whitened strain.</param>
/// <param name="Template">The event's template, whitened and fitted to that. It is empty if the detector had no peak.</param>
internal sealed record DetectorPicture(string Ifo, float[] Strain, float[] Template);

/// <summary>The strain around an event that may be a merger, which the log keeps so that it can be shown later.</summary>
/// <param name="EventId">The event.</param>
/// <param name="StartGps">The time of the first samples.</param>
/// <param name="RateHz">Their rate.</param>
/// <param name="Detectors">One for each detector that was live.</param>
internal sealed record EventPicture(long EventId, double StartGps, int RateHz, IReadOnlyList<DetectorPicture> Detectors);
