namespace PehStream.Core.Batches;

/// <summary>The part of one slice that lies in one stretch of live data. Most slices have just one part.</summary>
/// <param name="SliceStart">The first sample of the whole slice.</param>
/// <param name="Own">The slice's own live samples, which the gate sees.</param>
/// <param name="Reach">The samples under the windows that belong to this part.</param>
internal readonly record struct SlicePart(long SliceStart, SampleRange Own, SampleRange Reach);
