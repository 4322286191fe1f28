namespace PehStream.Formats.Frames;

/// <summary>Whole seconds of one detector's output, as a low-latency stream delivers them.</summary>
/// <param name="Ifo">The detector.</param>
/// <param name="StartGps">The time of the first sample.</param>
/// <param name="Number">The frame's place in its stream, from 0.</param>
/// <param name="RateHz">The strain's samples per second.</param>
/// <param name="Strain">The samples.</param>
/// <param name="State">The state vector over the same time, at <see cref="StateVector.RateHz"/>.</param>
internal sealed record StrainFrame(
    string Ifo, long StartGps, long Number, int RateHz, ReadOnlyMemory<double> Strain, ReadOnlyMemory<uint> State)
{
    public int Seconds => Strain.Length / RateHz;

    public string StrainChannel => $"{Ifo}:GDS-CALIB_STRAIN";

    public string StateChannel => $"{Ifo}:GDS-CALIB_STATE_VECTOR";

    /// <summary>A writer must not turn a caller's slip into a file that looks sound.</summary>
    public void ThrowIfInconsistent()
    {
        if (Seconds == 0 || Strain.Length != Seconds * RateHz || State.Length != Seconds * StateVector.RateHz)
        {
            throw new ArgumentException("A frame's strain and state must cover the same whole seconds.");
        }
    }
}
