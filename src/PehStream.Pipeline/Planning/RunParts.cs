using PehStream.Core.Configuration;
using PehStream.Core.Search;
using PehStream.Core.Search.Bank;
using PehStream.Core.Search.Bank.Templates;
using PehStream.Core.Search.Window;
using PehStream.Core.Vectors;
using PehStream.Formats.Strain;
using PehStream.Pipeline.Frames;
using PehStream.Pipeline.Graph;
using PehStream.Pipeline.Monitoring;
using PehStream.Pipeline.Sources;
using PehStream.Pipeline.Sources.Strain;

namespace PehStream.Pipeline.Planning;

/// <summary>
/// The source, search, tracker and frames that a run's settings ask for. This is the one place that chooses them.
/// </summary>
internal sealed record RunParts(BatchSource Source, ISearch Search, IStreamTracker Tracker, FrameOutput? Frames)
{
    /// <summary>Null unless the run follows frames.</summary>
    public IFollowedInput? FollowedInput { get; private init; }

    /// <summary>No part opens a file until it is read, so nothing is left open if a check fails.</summary>
    public static RunParts Open(RunPlan plan, RunOptions options, Action<string> notify)
    {
        Settings settings = plan.Settings;
        TemplateBank? bank = RunBank.TemplatesOf(plan);
        ISearch search = SearchFor(settings, bank, options);
        var tracker = IStreamTracker.For(settings, bank);
        if (!settings.HasStrain)
        {
            return new RunParts(SamplesFor(settings, options, notify), search, tracker, Frames: null);
        }

        var strain = new RunStrain(plan, options, notify);
        BatchSource source = search.Margins.Strain is { } margins
            ? new StrainSource(settings, strain, margins, new SearchNotices(settings, bank, margins, notify))
            : new UnsearchedSource(settings, strain);
        FrameOutput? frames = settings.Frames is null ? null : new FrameOutput(plan, strain, options.Time, notify);
        return new RunParts(source, search, tracker, frames) { FollowedInput = strain.Supply as IFollowedInput };
    }

    private static ISearch SearchFor(Settings settings, TemplateBank? bank, RunOptions options) => settings.SearchKind switch
    {
        SearchKind.Window => new WindowSearch(settings.Search, options.Filter ?? BuiltInFilters.Create(settings.Search)),
        SearchKind.Bank => new BankSearch(settings, bank!, new ChunkCache(2 * settings.Detectors.Count), Processor.WidestVector),
        _ => settings.Input.Kind == InputKind.Strain ? NoSearch.OfRecording : NoSearch.Idle,
    };

    private static BatchSource SamplesFor(Settings settings, RunOptions options, Action<string> notify)
    {
        Float32Source Open(IReadOnlyList<string> files) => Float32Source.Open(files, notify);

        return settings.Input.Kind switch
        {
            InputKind.Simulation => new EmulatedSource(settings),
            InputKind.Custom => new SampleSource(settings, [options.Source!], ownsStreams: false, notify),
            _ => new SampleSource(settings, [.. SampleFiles.ByDetector(settings).Select(Open)], ownsStreams: true, notify),
        };
    }
}
