using PehStream.Core.Search.Bank.Filtering;

namespace PehStream.Core.Search.Bank;

/// <summary>How each kind of template is filtered in a span of strain.</summary>
/// <param name="Mergers">The bank, over the span.</param>
/// <param name="Glitches">The shapes of short glitches, over the span.</param>
/// <param name="LoudMergers">The bank, over a moment that is loud enough to be gated.</param>
/// <param name="LoudGlitches">The shapes of glitches, over such a moment.</param>
internal sealed record SpanFilters(FilterPlan Mergers, FilterPlan Glitches, FilterPlan LoudMergers, FilterPlan LoudGlitches);
