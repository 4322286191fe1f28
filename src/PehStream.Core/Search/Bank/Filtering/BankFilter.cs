using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Conditioning;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>One worker's matched filters, with one for each length of block.</summary>
internal sealed class BankFilter(SearchBand band, VectorWidth width)
{
    private readonly Dictionary<int, MatchedFilter> _filtersByBlockSeconds = [];

    /// <summary>Filters a plan's span with all of its templates. The span starts on a sample of the SNR.</summary>
    public FilterOutput Apply(WhitenedStrain strain, double startSeconds, FilterPlan plan)
    {
        var output = new FilterOutput(plan.Templates.Count);
        for (int group = 0; group < plan.Groups.Count; group++)
        {
            int blockSeconds = plan.Groups[group].Layout.BlockSeconds;
            if (!_filtersByBlockSeconds.TryGetValue(blockSeconds, out MatchedFilter? filter))
            {
                filter = new MatchedFilter(blockSeconds, band.SnrRateHz, width);
                _filtersByBlockSeconds[blockSeconds] = filter;
            }

            filter.Apply(strain, startSeconds, plan, group, output);
        }

        return output;
    }
}
