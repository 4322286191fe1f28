using PehStream.Core.Configuration;

namespace PehStream.Core.Search.Bank.Templates;

/// <summary>The waveforms that a search looks for.</summary>
/// <param name="Templates">One or more.</param>
/// <param name="Priors">The share of mergers that each is expected to find. They sum to 1.</param>
internal sealed record TemplateBank(IReadOnlyList<Template> Templates, IReadOnlyList<float> Priors)
{
    public double LongestSeconds => Templates.Max(template => template.LeadSeconds);

    public static TemplateBank OfOne(Template template) => new([template], [1]);

    public static TemplateBank Of(IReadOnlyList<BankRow> rows, SearchBand band) => new(
        [.. rows.Select(row => SmoothTemplate.Of(row.Binary, band with { LowHz = Math.Max(band.LowHz, row.LowHz) }))],
        [.. rows.Select(row => row.Prior)]);
}
