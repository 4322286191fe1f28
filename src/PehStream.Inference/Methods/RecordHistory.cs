namespace PehStream.Inference.Methods;

/// <summary>The records of some events, and for how long each level was the one to beat.</summary>
/// <param name="Records">Their times count from the start of their subset.</param>
/// <param name="Exposures">The steps of the running maximum.</param>
internal sealed record RecordHistory(List<TimedEvent> Records, List<(double Level, double Seconds)> Exposures)
{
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
        double seconds = liveSeconds / subsets;
        ILookup<int, TimedEvent> parts = events
            .Where(each => !(each.Loudness < floor))
            .ToLookup(each => Math.Min(subsets - 1, (int)(each.LiveSeconds / seconds)));
        for (int subset = 0; subset < subsets; subset++)
        {
            TimedEvent[] part =
            [
                .. parts[subset].Select(each => each with { LiveSeconds = each.LiveSeconds - (subset * seconds) }),
            ];
            if (direction == Direction.Forward || part.Length == 0)
            {
                history.Sweep(part, 0, seconds, floor);
                continue;
            }

            int loudest = part.Index().MaxBy(each => each.Item.Loudness).Index;
            history.Sweep(part[..loudest], 0, part[loudest].LiveSeconds, floor);
            history.Sweep(part[(loudest + 1)..].Reverse(), seconds, part[loudest].LiveSeconds, floor);
            history.Records.AddRange(floor is not null || (loudest > 0 && loudest < part.Length - 1) ? [part[loudest]] : []);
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

    private void Sweep(IEnumerable<TimedEvent> events, double from, double to, double? level)
    {
        foreach (TimedEvent record in Running(events, each => each.Loudness))
        {
            if (level is { } beaten)
            {
                Exposures.Add((beaten, Math.Abs(record.LiveSeconds - from)));
                Records.Add(record);
            }

            (from, level) = (record.LiveSeconds, record.Loudness);
        }

        if (level is { } last)
        {
            Exposures.Add((last, Math.Abs(to - from)));
        }
    }
}
