using PehStream.Core.Configuration;
using PehStream.Core.Search;
using PehStream.Core.Search.Bank;
using PehStream.Core.Search.Window;
using PehStream.Formats.Strain;
using PehStream.Pipeline.Sources;

namespace PehStream.Pipeline.Planning;

/// <summary>The source, search and tracker that a run's settings ask for. This is the one place that chooses them.</summary>
internal sealed record RunParts(BatchSource Source, ISearch Search, IStreamTracker Tracker)
{
    public static RunParts Open(Settings settings, RunOptions options, Action<string> notify)
    {
        var windows = new WindowSearch(settings.Search, options.Filter ?? BuiltInFilters.Create(settings.Search));
        (BatchSource source, ISearch search) = settings.Input.Kind switch
        {
            InputKind.Simulation => (new EmulatedSource(settings), windows),
            InputKind.Strain => OpenStrain(settings, windows, notify),
            InputKind.Custom => (new SampleSource(settings, [options.Source!], ownsStreams: false, notify), windows),
            _ => (OpenSampleFiles(settings, notify), windows),
        };
        return new RunParts(source, search, IStreamTracker.For(settings));
    }

    private static SampleSource OpenSampleFiles(Settings settings, Action<string> notify)
    {
        // A source opens no file until it is read, so nothing is left open if a check fails.
        Float32Source[] streams = [.. SampleFiles.ByDetector(settings).Select(files => Float32Source.Open(files, notify))];
        return new SampleSource(settings, streams, ownsStreams: true, notify);
    }

    private static (BatchSource, ISearch) OpenStrain(Settings settings, WindowSearch peaks, Action<string> notify)
    {
        // It opens no file until it is read, so nothing is left open if a check fails.
        var timeline = new StrainTimeline(settings.Input);
        var search = new MatchedSearch(TemplateFor(settings.Input), Decimator.OutputRateFor(timeline.RateHz), peaks);
        return (new StrainSource(settings, timeline, search.Margins.Strain!, notify), search);
    }

    private static Template TemplateFor(InputSettings input)
    {
        if (input.Template.Length == 0)
        {
            return Template.FromMasses(input.Mass1Solar, input.Mass2Solar);
        }

        TemplateSamples samples = TemplateFile.Read(input.Template);
        return Template.FromSamples(samples.Plus, samples.Cross, samples.RateHz);
    }
}
