using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Window;

namespace PehStream.Core.Search.Bank;

/// <summary>Filters strain with one template, and then searches the modulus of the SNR for its peaks.</summary>
internal sealed class MatchedSearch : ISearch
{
    public MatchedSearch(Template template, int strainRateHz, WindowSearch peaks)
    {
        Margins = peaks.Margins with { Strain = SnrSeries.MarginsFor(template) };
        Stages = [new SearchStage("match", () => new SnrSeries(template, strainRateHz).Fill), .. peaks.Stages];
    }

    public Margins Margins { get; }

    public IReadOnlyList<SearchStage> Stages { get; }

    /// <summary>The filter's output is neither white nor of zero mean, so it is ranked by its peaks.</summary>
    public static SearchSettings Defaults { get; } = new() { WindowSamples = 1, ThresholdSnr = 5.5, ClusterSeconds = 1 };
}
