using PehStream.Core.Configuration;
using PehStream.Core.Selection;

namespace PehStream.Core.Results;

/// <summary>What a fit needs of a trigger.</summary>
internal readonly record struct ObservedTrigger(long Id, double TimeGps, double Snr, double AmplitudeSigma, bool IsMatched);

/// <summary>What became of a table's rows.</summary>
internal sealed record RowCounts(
    int Used, int NoValue, int OutsideLiveTime, int Filtered, int OlderVersion, int CommentedOut, int Duplicate = 0)
{
    public int Read => Used + NoValue + OutsideLiveTime + Filtered + OlderVersion + Duplicate;
}

/// <summary>Events in time order, all within their live time, and the settings by which to interpret them.</summary>
internal abstract record Observation(LiveTime LiveTime, Settings Settings)
{
    /// <summary>What the reader had to assume, for the user to check.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>How what was read falls short of what the user would take it for.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public RowCounts? Rows { get; init; }

    /// <summary>Null unless it is from a table of triggers or a catalog.</summary>
    public TableReading? Reading { get; init; }

    /// <summary>Whether no live time was given, so that it ends at the last event.</summary>
    public bool HasAssumedLiveTime { get; init; }

    /// <summary>Whether these are the triggers or events of a search of strain.</summary>
    public bool IsOfStrain => this is OfEvents { Settings.HasStrain: true } or OfBrightnesses { AreTriggers: true };

    /// <summary>The output of the chain that the settings describe.</summary>
    public sealed record OfTriggers(IReadOnlyList<ObservedTrigger> Triggers, LiveTime LiveTime, Settings Settings)
        : Observation(LiveTime, Settings)
    {
        /// <summary>Whether the triggers say which of them are injections.</summary>
        public bool HasLabels { get; init; } = true;

        /// <summary>False for triggers that were drawn one at a time, and not found in samples.</summary>
        public bool CanPileUp { get; init; } = true;

        /// <summary>Triggers from strain have no model but their own SNR, so they are a catalog of brightnesses.</summary>
        public Observation ForItsInput()
        {
            if (!Settings.HasStrain)
            {
                return this;
            }

            CatalogEvent[] events = [.. Triggers.Select(trigger => new CatalogEvent(trigger.TimeGps, trigger.Snr))];
            return new OfBrightnesses(events, "snr", LiveTime, Settings)
            {
                AreTriggers = true,
                Notes = ["These triggers come from strain, to which the models of pulses do not apply."],
            };
        }
    }

    /// <summary>What a network found. Its live time is that with two or more detectors.</summary>
    public sealed record OfEvents(
        IReadOnlyList<NetworkEvent> Events, IReadOnlyList<LiveSpan> Spans, Background Background, Settings Settings)
        : Observation(new LiveTime(LiveSpan.CoincidentSegments(Spans, Settings)), Settings)
    {
        /// <summary>False for events that were drawn one at a time, and not found in samples.</summary>
        public bool CanPileUp { get; init; } = true;

        /// <summary>Those of the best events in strain, by their ids. Only a run's log has any.</summary>
        public IReadOnlyDictionary<long, EventPicture> Pictures { get; init; } = new Dictionary<long, EventPicture>();

        /// <summary>Null unless it is of strain, and injections measured the search's sensitivity.</summary>
        public MeasuredSensitivity? Sensitivity { get; init; }

        /// <summary>The events, each with its false-alarm rate from the whole background.</summary>
        public IEnumerable<NetworkEvent> Catalog()
        {
            Dictionary<string, FalseAlarmCurve> curves = Background.FalseAlarms(Settings.Ifos);
            return Events.Select(each => each.Reassessed(curves));
        }
    }

    public sealed record OfDistances(IReadOnlyList<CatalogEvent> Events, LiveTime LiveTime, Settings Settings)
        : Observation(LiveTime, Settings)
    {
        /// <summary>What its searches would have found. Without one, the catalog is taken to be complete.</summary>
        public CatalogSelection? Selection { get; init; }
    }

    public sealed record OfBrightnesses(IReadOnlyList<CatalogEvent> Events, string Quantity, LiveTime LiveTime, Settings Settings)
        : Observation(LiveTime, Settings)
    {
        /// <summary>Whether they are the SNRs of triggers in strain, and no catalog.</summary>
        public bool AreTriggers { get; init; }

        /// <summary>Whether its table has magnitudes, in which the user then gives any level too.</summary>
        public bool WereMagnitudes { get; init; }
    }
}
