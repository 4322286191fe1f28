using PehStream.Core.Search.Bank.Templates;

namespace PehStream.Core.Search.Bank.Filtering;

/// <summary>Some templates, sorted by the layout in which each is filtered over a span of some length.</summary>
internal sealed class FilterPlan
{
    /// <param name="templates">A peak names its template by its index in this list.</param>
    /// <param name="spanSeconds">A whole number of samples of the SNR.</param>
    /// <param name="floorSnr">The least SNR of a peak.</param>
    /// <param name="testedSnr">The least SNR of a peak that gets the chi-squared test.</param>
    public FilterPlan(IReadOnlyList<Template> templates, double spanSeconds, double floorSnr, double testedSnr)
    {
        Templates = templates;
        SpanSeconds = spanSeconds;
        FloorSnr = floorSnr;
        TestedSnr = testedSnr;
        Groups =
        [
            .. Enumerable.Range(0, templates.Count)
                .GroupBy(index => BlockLayout.For(templates[index], spanSeconds))
                .Select(group => (group.Key, group.ToArray())),
        ];
    }

    public IReadOnlyList<Template> Templates { get; }

    public double SpanSeconds { get; }

    public double FloorSnr { get; }

    public double TestedSnr { get; }

    public IReadOnlyList<(BlockLayout Layout, int[] Templates)> Groups { get; }

    /// <summary>Some of its templates, which are numbered anew, over a span.</summary>
    public FilterPlan Only(int[] templates, double spanSeconds) =>
        new(Array.ConvertAll(templates, index => Templates[index]), spanSeconds, FloorSnr, TestedSnr);

    /// <summary>The same templates over a span of another length.</summary>
    public FilterPlan Over(double spanSeconds) => new(Templates, spanSeconds, FloorSnr, TestedSnr);
}
