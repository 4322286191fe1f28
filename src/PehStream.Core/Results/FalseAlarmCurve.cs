namespace PehStream.Core.Results;

/// <summary>How often the time slides of one combination of detectors reach each rank.</summary>
internal sealed class FalseAlarmCurve(double[] eventsByRank, double slidSeconds)
{
    /// <summary>A false-alarm rate under this is rare enough to be worth telling someone.</summary>
    public const double SignificantHz = 1 / (30 * SampleClock.SecondsPerDay);

    /// <summary>An event in a run's first moments has no slide behind it. It is given a rate that marks it as nothing.</summary>
    private const double LeastSlidSeconds = 0.1;

    /// <summary>The lower edge of each bin from the faintest slid event's to the loudest's, and the edge above those.</summary>
    public IEnumerable<double> Ranks
    {
        get
        {
            int loudestBin = Array.FindIndex(eventsByRank, count => count > 0);
            int faintestBin = Array.FindLastIndex(eventsByRank, count => count > 0);
            for (int edge = faintestBin + 1; edge >= Math.Max(1, loudestBin); edge--)
            {
                yield return InverseAxis.At(edge);
            }
        }
    }

    /// <summary>The event itself counts as one, so no rate is lower than the slides can show.</summary>
    public double HzAt(double rank) => (InverseAxis.SumAbove(eventsByRank, rank) + 1) / Math.Max(LeastSlidSeconds, slidSeconds);

    /// <summary>Whether no slid event reaches a rank, so that its rate is only an upper limit.</summary>
    public bool IsBeyondSlides(double rank) => HzAt(rank) <= HzAt(double.PositiveInfinity);
}
