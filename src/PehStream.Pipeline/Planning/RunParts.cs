using PehStream.Core.Configuration;
using PehStream.Core.Search;
using PehStream.Core.Search.Bank;
using PehStream.Core.Search.Window;
using PehStream.Formats.Strain;
using PehStream.Pipeline.Sources;

namespace PehStream.Pipeline.Planning;

/// <summary>The source and the search that a run's settings ask for. This is the one place that chooses them.</summary>
internal sealed record RunParts(BatchSource Source, ISearch Search)
{
    public static RunParts Open(Settings settings, RunOptions options, Action<string> notify)
    {
        var windows = new WindowSearch(settings.Search, options.Filter ?? BuiltInFilters.Create(settings.Search));
        if (options.Source is { } supplied)
        {
            return new RunParts(new SampleSource(settings, supplied, owned: null), windows);
        }

        return settings.Input.Kind switch
        {
            InputKind.Simulation => new RunParts(new EmulatedSource(settings), windows),
            InputKind.Strain => OpenStrain(settings, windows, notify),
            _ => OpenSampleFiles(settings, windows, notify),
        };
    }

    private static RunParts OpenSampleFiles(Settings settings, WindowSearch windows, Action<string> notify)
    {
        var files = Float32Source.Open(settings.Input.Files, notify);
        return new RunParts(new SampleSource(settings, files, owned: files), windows);
    }

    private static RunParts OpenStrain(Settings settings, WindowSearch peaks, Action<string> notify)
    {
        // It opens no file until it is read, so nothing is left open if a check fails.
        var timeline = new StrainTimeline(settings.Input);
        var search = new MatchedSearch(TemplateFor(settings.Input), Decimator.OutputRateFor(timeline.RateHz), peaks);
        return new RunParts(new StrainSource(settings, timeline, search.Margins.Strain!, notify), search);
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
