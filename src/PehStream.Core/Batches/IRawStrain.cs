namespace PehStream.Core.Batches;

/// <summary>One detector's strain at its own rate, recorded or emulated. One thread at a time may read it.</summary>
internal interface IRawStrain
{
    int RateHz { get; }

    /// <summary>
    /// Reads from an offset, which counts samples from the start of the run and may be below zero. NaN stands for no data.
    /// Reading onwards is fastest.
    /// </summary>
    void Read(long offset, Span<double> strain);
}
