namespace PehStream.Formats.Frames;

/// <summary>The bits with which LIGO and Virgo say, beside the strain, whether it can be used.</summary>
internal static class StateVector
{
    public const int RateHz = 16;

    public const uint Observing = NotObserving | StrainIsValid | ObservingIsIntended | DetectorIsReady;

    /// <summary>Out of lock, the calibration still runs and nothing is injected.</summary>
    public const uint NotObserving = CalibrationRuns | NoInjections;

    private const uint StrainIsValid = 1 << 0;
    private const uint ObservingIsIntended = 1 << 1;
    private const uint DetectorIsReady = 1 << 2;
    private const uint CalibrationRuns = 1 << 3;

    /// <summary>A bit each for no stochastic, binary, burst and detector-study hardware injection.</summary>
    private const uint NoInjections = 0b1111 << 5;

    public static bool IsObserving(long state)
    {
        const uint Required = StrainIsValid | ObservingIsIntended;
        return (state & Required) == Required;
    }

    /// <summary>Four kinds of injection never run at once: a state with none of their bits does not report injections.</summary>
    public static bool FlagsInjection(long state) => (state & NoInjections) is not (NoInjections or 0);
}
