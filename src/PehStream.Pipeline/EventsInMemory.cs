using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;
using PehStream.Core.Selection;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Selection;

namespace PehStream.Pipeline;

/// <summary>Checks a library user's events as those of a table are checked, and makes an observation of them.</summary>
internal sealed class EventsInMemory
{
    private const string Origin = "the given list";

    private readonly List<string> _notes = [];
    private readonly Settings _settings;

    public EventsInMemory(IEnumerable<Segment> liveTime, Settings settings)
    {
        ArgumentNullException.ThrowIfNull(liveTime);
        Segment[] segments = [.. liveTime];
        foreach (Segment segment in segments)
        {
            if (!double.IsFinite(segment.Seconds) || segment.Seconds < 0)
            {
                throw new InputException(
                    $"The live time has a segment from GPS {segment.StartGps} to {segment.EndGps}. "
                        + "Each needs a start, and an end that is not before it.");
            }
        }

        _settings = settings;
        LiveTime = new LiveTime(segments);
        if (LiveTime.Seconds == 0)
        {
            throw new InputException("The live time is empty. A rate needs at least one segment.");
        }
    }

    private LiveTime LiveTime { get; }

    public Observation OfTriggers(IEnumerable<Trigger> triggers)
    {
        ArgumentNullException.ThrowIfNull(triggers);
        List<Trigger> all = [.. triggers];
        all.ForEach(Check);
        if (all.DistinctBy(trigger => trigger.Ifo).Count() > 1)
        {
            throw new InputException("The triggers are from several detectors. Fit each detector's alone.");
        }

        TriggerIds.CheckUnique(all.Select(trigger => trigger.Id), Origin);
        HashSet<long> ids = [.. all.Select(trigger => trigger.Id)];
        List<ObservedTrigger> used = WithinLiveTime(all, trigger => trigger.TimeGps).ConvertAll(trigger =>
            new ObservedTrigger(trigger.Id, trigger.TimeGps, trigger.Snr, trigger.AmplitudeSigma, trigger.InjectionId > 0));

        bool hasLabels = all.Exists(trigger => trigger.InjectionId is not null);
        Observation observation = new Observation.OfTriggers(used, LiveTime, _settings) { HasLabels = hasLabels }.ForItsInput();
        return observation with
        {
            Notes = [.. _notes, .. observation.Notes],
            Warnings = [.. TriggerIds.Warnings(ids, ids, marks: null)],
        };
    }

    /// <summary>A catalog whose live time is that of a selection's runs, unless those have no dates and one is given.</summary>
    public static Observation OfSelected(IEnumerable<CatalogEvent> events, RunChoice runs, LiveTime? given, Settings settings)
    {
        List<CatalogEvent> all = Checked(events);
        List<string> notes = [];
        (CatalogSelection selection, LiveTime liveTime) =
            runs.For(all.ConvertAll(each => new CatalogRow(each.TimeGps, each.Name, each.Value)), given, notes);
        CatalogEvent[] within = [.. all.Where(each => liveTime.Contains(each.TimeGps)).OrderBy(each => each.TimeGps)];
        if (within.Length < all.Count)
        {
            notes.Add(OutsideNote(within.Length, all.Count));
        }

        return new Observation.OfDistances(within, liveTime, settings) { Selection = selection, Notes = notes };
    }

    public Observation OfDistances(IEnumerable<CatalogEvent> events, RunChoice? runs)
    {
        List<CatalogEvent> used = WithinLiveTime(Checked(events), each => each.TimeGps);
        Observation catalog =
            runs is null ? new Observation.OfDistances(used, LiveTime, _settings) : OfSelected(used, runs, LiveTime, _settings);
        return catalog with { Notes = [.. _notes, .. catalog.Notes] };
    }

    public Observation OfBrightnesses(IEnumerable<CatalogEvent> events)
    {
        List<CatalogEvent> used = WithinLiveTime(Checked(events), each => each.TimeGps);
        return new Observation.OfBrightnesses(used, "brightness", LiveTime, _settings) { Notes = _notes };
    }

    private static string OutsideNote(int within, int all) =>
        $"{all - within} of the {all} events lie outside the live time, and are left out.";

    private void Check(Trigger trigger)
    {
        ArgumentNullException.ThrowIfNull(trigger);
        double windowSeconds = trigger.WindowEndGps - trigger.WindowStartGps;
        double[] numbers = [trigger.TimeGps, windowSeconds, trigger.Snr, trigger.AmplitudeSigma];
        if (!numbers.All(double.IsFinite))
        {
            throw new InputException($"Trigger {trigger.Id} has a time, an SNR or an amplitude that is not a finite number.");
        }

        TriggerWindow.Check(windowSeconds, _settings.Search, Origin);
    }

    /// <summary>In order of value, which then settles the order of equal times.</summary>
    private static List<CatalogEvent> Checked(IEnumerable<CatalogEvent> events)
    {
        ArgumentNullException.ThrowIfNull(events);
        List<CatalogEvent> all = [.. events];
        HashSet<CatalogEvent> seen = [];
        foreach ((int index, CatalogEvent each) in all.Index())
        {
            if (!double.IsFinite(each.TimeGps) || !Limits.Brightness.Contains(each.Value))
            {
                throw new InputException(
                    $"The event at index {index} has the time {each.TimeGps} and the value {each.Value}. "
                        + "Each needs a finite time and a finite value above 0.");
            }

            // Without names, rounded times and sizes may agree by chance.
            if (!seen.Add(each) && !string.IsNullOrEmpty(each.Name))
            {
                throw new InputException($"The event at index {index} repeats an earlier one. Give each event once.");
            }
        }

        return [.. all.OrderBy(each => each.Value)];
    }

    /// <summary>Those in the live time, in order of time. Equal times keep their order.</summary>
    private List<T> WithinLiveTime<T>(List<T> events, Func<T, double> timeGps)
    {
        List<T> within = [.. events.Where(each => LiveTime.Contains(timeGps(each))).OrderBy(timeGps)];
        if (within.Count == 0 && events.Count > 0)
        {
            throw new InputException($"No event lies in the live time. The first is at GPS {events.Min(timeGps)}.");
        }

        if (within.Count < events.Count)
        {
            _notes.Add(OutsideNote(within.Count, events.Count));
        }

        return within;
    }
}
