using PehStream.Core.Results;
using PehStream.Formats.Configuration;
using PehStream.Inference;
using PehStream.Reports.Figures;
using PehStream.Reports.Text;

namespace PehStream.Reports.Pages;

/// <summary>The report of one fit.</summary>
internal static class FitReport
{
    public const string FileName = "report.html";

    private const int MostRecords = 200;

    public static HtmlReport Of(FitResult result, Fitter fitter, string source)
    {
        Grid records = FitTables.Records(result);
        IEnumerable<Figure> figures = result.Observation switch
        {
            Observation.OfTriggers triggers => new TriggerFigures(result, triggers, fitter).All(),
            Observation.OfDistances distances => CatalogFigures.Of(result, distances),
            _ => CatalogFigures.Of(result, (Observation.OfBrightnesses)result.Observation),
        };
        return new HtmlReport("PehStream report")
            .Paragraphs($"Source: {source}. {FitTables.Summary(result)}")
            .Warnings(result.Warnings)
            .Heading("Estimates")
            .Table(FitTables.Heading(result), FitTables.Estimates(result))
            .Table("Power law of the rate above a brightness", FitTables.PowerLaws(result))
            .Paragraphs([.. FitTables.Skipped(result), .. FitTables.Outlook(result)])
            .Heading("Figures")
            .Figures(figures)
            .Figures(result.Estimates.Count == 0 ? [] : [EventFigures.Posteriors(result, FitTables.InjectedR0(result))])
            .Figures(result.Slope is null ? [] : [EventFigures.Kappa(result.Slope)])
            .Heading("Records")
            .Table(
                $"The running record, forward in time ({result.Records.Count} in all)",
                records with
                {
                    Rows = records.Rows.TakeLast(MostRecords),
                })
            .Table("Two-dimensional Kolmogorov-Smirnov test between the two halves", FitTables.SubsetTests(result.SubsetTests))
            .Heading("Assumptions")
            .Paragraphs(FitTables.Assumptions(result))
            .Table("Settings", SettingsOf(result));
    }

    private static Grid SettingsOf(FitResult result) =>
        new(
            ["key", "value"],
            SettingKeys
                .For(result.Observation.Settings)
                .Where(key =>
                    result.Observation switch
                    {
                        Observation.OfTriggers { Rows: null } => true,
                        Observation.OfTriggers => key.Name.Contains('.', StringComparison.Ordinal)
                            && !key.Name.EndsWith(".r0", StringComparison.Ordinal),
                        Observation.OfDistances => key.Name.StartsWith("cosmology.", StringComparison.Ordinal)
                            || key.Name.EndsWith(".delay_gyr", StringComparison.Ordinal),
                        _ => false,
                    })
                .Select(key => (string[])[key.Name, key.Get(result.Observation.Settings).ToString()]));
}
