using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Formats.Strain;

namespace PehStream.Pipeline.Sources.Strain;

/// <summary>Strain files that are all there from the start. None is opened until it is read.</summary>
internal sealed class RecordedSupply : IStrainSupply
{
    private readonly Settings _settings;
    private readonly Recording _recording;
    private readonly HashSet<string> _addedFiles;
    private readonly Action<string> _notify;
    private readonly FlagNotices[] _flags;

    /// <summary>One for each detector to look things up in, and then those that were opened.</summary>
    private readonly List<StrainTimeline> _timelines;

    public RecordedSupply(Settings settings, IReadOnlyList<string> addedFiles, Action<string> notify)
    {
        _settings = settings;
        _addedFiles = [.. addedFiles];
        _notify = notify;
        _flags = Array.ConvertAll(settings.Ifos, ifo => new FlagNotices(settings, ifo, notify));
        _recording = Recording.Of(settings.Input);
        double startGps = _recording.StartGpsOf(settings);
        if (startGps != settings.StartGps)
        {
            throw new InputException(
                $"The strain starts at GPS {startGps}, but the run at {settings.StartGps}. Only later files can be added.");
        }

        _timelines = [.. settings.Ifos.Select(ifo => _recording.TimelineOf(ifo, settings))];
        _recording.ThrowIfNeverTogether(settings);
        Seconds = _timelines.Max(timeline => timeline.EndSeconds);
    }

    public double Seconds { get; }

    public IRawStrain Open(int detector)
    {
        _timelines.Add(_recording.TimelineOf(_settings.Ifos[detector], _settings, _flags[detector]));
        return _timelines[^1];
    }

    public void Start(double seconds)
    {
        double passedGps = _settings.StartGps + seconds;
        Array.ForEach(_flags, flags => flags.FromGps = passedGps);
        IEnumerable<StrainStretch> passed = _recording.Stretches.TakeWhile(each => each.Header.StartGps < passedGps);
        if (passed.Select(each => each.Path).Where(_addedFiles.Contains).Distinct().ToArray() is [var first, ..] tooLate)
        {
            _notify(
                $"Warning: the run has passed GPS {passedGps:F0}, and {tooLate.Length} of the added files, such as {first}, "
                    + "begin before that. Their strain up to there is not searched. A new run would include it.");
        }
    }

    public double NextDataSeconds(double fromSeconds) => _timelines.Min(timeline => timeline.NextDataSeconds(fromSeconds));

    public void Dispose() => _timelines.ForEach(timeline => timeline.Dispose());
}
