using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Search.Bank.Templates;

namespace PehStream.Pipeline.Sources.Strain;

/// <summary>Tells the user wherever the search of strain does less than its settings suggest.</summary>
internal sealed class SearchNotices(Settings settings, TemplateBank? bank, StrainMargins margins, Action<string> notify)
{
    private readonly GapNotices[] _gaps = GapNoticesFor(settings, margins, notify);
    private readonly HashSet<(int Detector, bool IsLowEnd)> _toldOfFilter = [];
    private readonly HashSet<int> _toldOfWhitening = [];
    private bool _hasBegun;

    /// <summary>Takes the searched batches in order.</summary>
    /// <param name="batch">The next.</param>
    /// <param name="dataSeconds">The length of all the strain, which may be infinite.</param>
    /// <param name="loggedSample">How far the log reached when this process took the run on.</param>
    public void Add(Batch batch, double dataSeconds, long loggedSample)
    {
        if (!_hasBegun && bank is not null && batch.Range.End > loggedSample)
        {
            _hasBegun = true;
            TellOfNewFilter(loggedSample);
            TellOfLongTemplates(bank, dataSeconds);
        }

        foreach ((int detector, DetectorChannel channel) in batch.Channels.Index())
        {
            _gaps.ElementAtOrDefault(detector)?.Add(channel);
            Array.ForEach(SearchedChunk.AllOf(channel), chunk => TellOfFilter(detector, chunk));
        }
    }

    /// <summary>A search with a stride also waits for its first spectrum. The emulator's own lock losses are no news.</summary>
    private static GapNotices[] GapNoticesFor(Settings settings, StrainMargins margins, Action<string> notify)
    {
        double runInSeconds = margins.OutlookSeconds > 0 ? Whitener.SettlingSeconds + 0.5 : margins.ShortestSeconds;
        GapNotices NoticesFor(string ifo) => new(settings, ifo, SampleClock.ToSamples(runInSeconds), notify);
        return settings.EmulatesStrain ? [] : Array.ConvertAll(settings.Ifos, NoticesFor);
    }

    private void TellOfNewFilter(long loggedSample)
    {
        if (settings.Input.Bank == BankKind.None)
        {
            notify(
                "This run was begun with an earlier matched filter. It keeps its rows, and goes on with the new filter from GPS "
                + $"{settings.ToGps(loggedSample):F2}. SNRs can differ by a few per cent between the two.");
        }
    }

    private void TellOfLongTemplates(TemplateBank templates, double dataSeconds)
    {
        double usableSeconds = dataSeconds - Whitener.SettlingSeconds - margins.TrailSeconds;
        Template[] cut = [.. templates.Templates.Where(each => each.IsShortened || each.LeadSeconds > usableSeconds)];
        if (cut.Length == 0)
        {
            return;
        }

        string which = cut.Length == 1 ? "A template is" : $"{cut.Length:N0} templates are";
        string limit = usableSeconds < StrainLimits.MaxTemplateSeconds
            ? $"the {usableSeconds:G3} s of strain that can be searched"
            : $"the limit of {StrainLimits.MaxTemplateSeconds} s";
        double startHz = cut.Max(each => Math.Max(each.StartHz, each.HzAt(usableSeconds)));
        notify(
            $"{which} longer than {limit}. {(cut.Length == 1 ? "It" : "The longest")} starts at a higher frequency: "
            + $"{startHz:F0} Hz, or more for a merger early in the strain.");
    }

    private void TellOfFilter(int detector, SearchedChunk chunk)
    {
        if (chunk.Strain.Noise.LooksWhitened && _toldOfWhitening.Add(detector))
        {
            notify(
                $"Warning: the data of {settings.Detectors[detector].Ifo} look already whitened. That bends a merger's waveform "
                + "away from every template, and it can be missed. Search the strain from before the whitening.");
        }

        (double? lowHz, double? highHz) = chunk.Strain.Noise.Passband;
        foreach ((bool isLowEnd, double? edgeHz) in new[] { (true, lowHz), (false, highHz) })
        {
            if (edgeHz is not null && _toldOfFilter.Add((detector, isLowEnd)))
            {
                notify(
                    $"The strain of {settings.Detectors[detector].Ifo} has been filtered {(isLowEnd ? "below" : "above")} about "
                    + $"{edgeHz:F0} Hz, so those frequencies get no weight. Unfiltered strain may give a higher SNR.");
            }
        }
    }
}
