namespace PehStream.Pipeline.Monitoring;

/// <summary>How one followed detector is doing. The gaps are those since this process started.</summary>
/// <param name="Ifo">The detector.</param>
/// <param name="FrameSeconds">The length of its newest frame.</param>
/// <param name="NextDueSeconds">When its next frame ends, counted from the start of the run.</param>
/// <param name="Gaps">The stretches whose frames were missing, damaged, deleted or too late.</param>
/// <param name="GapSeconds">Their length together.</param>
internal sealed record InputStatus(string Ifo, double FrameSeconds, double NextDueSeconds, long Gaps, double GapSeconds);

/// <summary>The frames that a run follows, for any thread to watch.</summary>
internal interface IFollowedInput
{
    IEnumerable<InputStatus> Detectors { get; }

    /// <summary>The longest that a sound stream can leave the search without work.</summary>
    double LongestPauseSeconds { get; }

    /// <summary>How long the detector's next frame is overdue.</summary>
    double LagSecondsOf(InputStatus detector);
}
