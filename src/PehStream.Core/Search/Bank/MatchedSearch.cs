using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Window;

namespace PehStream.Core.Search.Bank;

/// <summary>Filters strain with one template, and then searches the modulus of the SNR for its peaks.</summary>
internal sealed class MatchedSearch : ISearch
{
    public MatchedSearch(Template template, int strideSeconds, WindowSearch peaks)
    {
        StrainMargins margins = SnrSeries.MarginsFor(template, strideSeconds);
        Margins = peaks.Margins with { Strain = margins };
        Stages = [new SearchStage("match", () => NewMatch(template, margins)), .. peaks.Stages];
    }

    public Margins Margins { get; }

    public IReadOnlyList<SearchStage> Stages { get; }

    /// <summary>The filter's output is neither white nor of zero mean, so it is ranked by its peaks.</summary>
    public static SearchSettings Defaults { get; } = new() { WindowSamples = 1, ThresholdSnr = 5.5, ClusterSeconds = 1 };

    /// <summary>Detectors can differ in their rates, and that of a followed one is not known before its first frame.</summary>
    private static Action<DetectorChannel> NewMatch(Template template, StrainMargins margins)
    {
        SnrSeries? series = null;
        return channel =>
        {
            if (channel.StrainToSearch is not { } strain)
            {
                return;
            }

            if (series?.RateHz != strain.RateHz)
            {
                series = new SnrSeries(template, margins, strain.RateHz);
            }

            series.Fill(channel, strain);
        };
    }
}
