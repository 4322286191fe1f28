using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Ranking;
using PehStream.Core.Search.Bank.Templates;
using PehStream.Core.Sky;

namespace PehStream.Core.Search.Bank.Sensitivity;

/// <summary>What all workers share to measure a search's sensitivity.</summary>
internal sealed class SensitivityPlan
{
    /// <summary>Only the second around an injection is searched.</summary>
    private const int SpanSeconds = 1;

    private readonly SpanFilters _filters;

    public SensitivityPlan(Settings settings, TemplateBank bank, SearchPlan search)
    {
        StartGps = settings.StartGps;
        Population = settings.Populations[0];
        Cosmology = new Cosmology(settings.Cosmology);
        Sites = Array.ConvertAll(settings.Ifos, Site.Of);
        Band = search.Band;
        Schedule = InjectionSchedule.For(settings.Seed, bank);
        Draw = new InjectionDraw(Population, Cosmology);
        Snr = new RoughSnr(Band);
        Templates = new NearTemplates(bank, Band);
        Rule = new RankRule(settings.Ifos, bank);
        _filters = search.Filters with { Glitches = search.Filters.Glitches.Over(SpanSeconds) };
    }

    public double StartGps { get; }

    public PopulationSettings Population { get; }

    public Cosmology Cosmology { get; }

    public Site[] Sites { get; }

    public SearchBand Band { get; }

    public InjectionSchedule Schedule { get; }

    public InjectionDraw Draw { get; }

    public RoughSnr Snr { get; }

    public NearTemplates Templates { get; }

    public RankRule Rule { get; }

    /// <summary>Some of the bank's templates, over the second of an injection.</summary>
    public SpanFilters FiltersOf(int[] templates) => _filters with
    {
        Mergers = _filters.Mergers.Only(templates, SpanSeconds),
        LoudMergers = _filters.LoudMergers.Only(templates, _filters.LoudMergers.SpanSeconds),
    };
}
