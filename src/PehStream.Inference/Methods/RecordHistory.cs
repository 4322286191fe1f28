namespace PehStream.Inference.Methods;

/// <summary>The records of some events, and for how long each level was the one to beat.</summary>
/// <param name="Records">Their times count from the start of their subset.</param>
/// <param name="Exposures">The steps of the running maximum.</param>
internal sealed record RecordHistory(List<TimedEvent> Records, List<(double Level, double Seconds)> Exposures)
{
    /// <summary>The same steps with their places on the live clock, for a sensitivity that changes.</summary>
    public List<(double Level, double FromSeconds, double ToSeconds)> Steps { get; } = [];

    /// <summary>Where the subset that is being swept starts.</summary>
    private double SubsetStartSeconds { get; set; }

    /// <summary>Splits the live time into equal subsets, each with its own running maximum.</summary>
    /// <param name="events">In time order.</param>
    /// <param name="liveSeconds">The whole live time.</param>
    /// <param name="subsets">How many parts.</param>
    /// <param name="direction">With both, the level to beat is the lower of the forward and the backward maximum.</param>
    /// <param name="floor">The loudness above which none is missed. If null, the first event stands in, uncounted.</param>
    public static RecordHistory Of(
        IReadOnlyList<TimedEvent> events, double liveSeconds, int subsets, Direction direction, double? floor)
    {
        var history = new RecordHistory([], []);
        double subsetSeconds = liveSeconds / subsets;
        bool IsBelowFloor(TimedEvent each) => each.Loudness < floor;
        int SubsetOf(TimedEvent each) => Math.Min(subsets - 1, (int)(each.LiveSeconds / subsetSeconds));
        ILookup<int, TimedEvent> bySubset = events.Where(each => !IsBelowFloor(each)).ToLookup(SubsetOf);
        for (int subset = 0; subset < subsets; subset++)
        {
            double startSeconds = subset * subsetSeconds;
            history.SubsetStartSeconds = startSeconds;
            TimedEvent[] part = [.. bySubset[subset].Select(each => each.Since(startSeconds))];
            if (direction == Direction.Forward || part.Length == 0)
            {
                history.Sweep(part, 0, subsetSeconds, floor);
            }
            else
            {
                history.SweepFromBothEnds(part, subsetSeconds, floor);
            }
        }

        return history;
    }

    /// <summary>The events that are louder than all before them.</summary>
    public static IEnumerable<T> Running<T>(IEnumerable<T> events, Func<T, double> loudness)
    {
        double level = double.NegativeInfinity;
        foreach (T each in events)
        {
            if (loudness(each) > level)
            {
                level = loudness(each);
                yield return each;
            }
        }
    }

    /// <summary>How many events of a rate would have been records.</summary>
    public double Expected(Func<double, double> louderThanHz) => Exposures.Sum(step => step.Seconds * louderThanHz(step.Level));

    /// <summary>The two sweeps meet at the loudest event, which counts once.</summary>
    private void SweepFromBothEnds(TimedEvent[] events, double seconds, double? floor)
    {
        int loudestIndex = events.Index().MaxBy(each => each.Item.Loudness).Index;
        TimedEvent loudest = events[loudestIndex];
        TimedEvent[] before = events[..loudestIndex];
        TimedEvent[] after = events[(loudestIndex + 1)..];
        Sweep(before, 0, loudest.LiveSeconds, floor);
        Sweep(after.Reverse(), seconds, loudest.LiveSeconds, floor);

        // Without a floor, the event at either end only sets the level.
        bool isAtAnEnd = before.Length == 0 || after.Length == 0;
        if (floor is not null || !isAtAnEnd)
        {
            Records.Add(loudest);
        }
    }

    /// <summary>Follows the running maximum from one time to another, forward or backward.</summary>
    private void Sweep(IEnumerable<TimedEvent> events, double fromSeconds, double toSeconds, double? floor)
    {
        double? level = floor;
        double levelSetSeconds = fromSeconds;
        foreach (TimedEvent record in Running(events, each => each.Loudness))
        {
            if (level is { } beaten)
            {
                AddStep(beaten, levelSetSeconds, record.LiveSeconds);
                Records.Add(record);
            }

            level = record.Loudness;
            levelSetSeconds = record.LiveSeconds;
        }

        if (level is { } last)
        {
            AddStep(last, levelSetSeconds, toSeconds);
        }
    }

    private void AddStep(double level, double setSeconds, double leftSeconds)
    {
        double seconds = Math.Abs(leftSeconds - setSeconds);
        double fromSeconds = SubsetStartSeconds + Math.Min(setSeconds, leftSeconds);
        Exposures.Add((level, seconds));
        Steps.Add((level, fromSeconds, fromSeconds + seconds));
    }
}
