namespace PehStream.Formats.Strain.Plain;

/// <summary>Rows that follow each other without a hole, and how their times lie about an even grid.</summary>
/// <param name="firstRow">How many rows of the file come before them.</param>
/// <param name="firstTime">The first time, as it is written.</param>
internal sealed class EvenRows(long firstRow, double firstTime)
{
    private double _minOffsetSeconds;
    private double _maxOffsetSeconds;

    public long FirstRow => firstRow;

    public long Count { get; private set; }

    public double SpreadSeconds => _maxOffsetSeconds - _minOffsetSeconds;

    public void Add(double time, TimeGrid grid)
    {
        double offsetSeconds = time - firstTime - (Count / grid.RateHz);
        _minOffsetSeconds = Math.Min(_minOffsetSeconds, offsetSeconds);
        _maxOffsetSeconds = Math.Max(_maxOffsetSeconds, offsetSeconds);
        Count++;
    }

    /// <summary>The time of the first row before it was rounded. Rounding errs equally both ways, so all rows tell it.</summary>
    public double StartOn(TimeGrid grid)
    {
        double estimate = grid.IsFine ? firstTime : firstTime + ((_minOffsetSeconds + _maxOffsetSeconds) / 2);
        double slackSeconds = grid.IsFine ? grid.RoundingSeconds : Math.Abs(grid.RoundingSeconds - SpreadSeconds);
        bool IsPossible(double start) => Math.Abs(start - estimate) <= (slackSeconds / 2) + StoredSeries.SameTimeSeconds;

        // Detectors take their samples in step with the GPS second.
        double second = Math.Floor(estimate);
        double inStep = second + (Math.Round((estimate - second) * grid.RateHz) / grid.RateHz);
        return new[] { inStep, firstTime, estimate }.First(IsPossible);
    }
}
