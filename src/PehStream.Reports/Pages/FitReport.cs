using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Configuration;
using PehStream.Inference;
using PehStream.Reports.Figures;
using PehStream.Reports.Network;
using PehStream.Reports.Text;

namespace PehStream.Reports.Pages;

/// <summary>The report of one fit.</summary>
internal static class FitReport
{
    public const string FileName = "report.html";

    private const int MostRecords = 200;

    public static HtmlReport Of(FitResult result, Fitter fitter, string source)
    {
        HtmlReport report = new HtmlReport("PehStream report")
            .Lead(Headline.Of(result), Headline.IsClean(result))
            .Warnings(result.Warnings)
            .Paragraphs($"Source: {source}. {FitTables.Summary(result)}{BankSize(result.Observation.Settings.Input)}")
            .Paragraphs(ReadingText.Lines(result.Observation.Reading));
        AddEstimates(report, result);
        if (result.Observation is Observation.OfEvents network)
        {
            NetworkSections.AddTo(report, result, network, fitter);
        }
        else
        {
            report.Section("Figures", [.. DataFigures(result, fitter), .. PosteriorFigures.All(result)]);
        }

        AddRecords(report, result);
        return report
            .Heading("Assumptions")
            .Paragraphs(FitTables.Assumptions(result))
            .Table("Settings", SettingsOf(result.Observation));
    }

    private static string BankSize(InputSettings input) => input.HasBank ? $" Templates in the bank: {input.Templates:N0}." : "";

    private static void AddEstimates(HtmlReport report, FitResult result)
    {
        if (Headline.HasResult(result))
        {
            report
                .Heading("Estimates")
                .Table(FitTables.Heading(result), FitTables.Estimates(result))
                .Table(FitTables.PowerLawsCaption, FitTables.PowerLaws(result));
        }

        if (result.Selection is { } selection)
        {
            report.Table(SelectionTables.Caption(selection), SelectionTables.Runs(selection));
        }

        report.Paragraphs([.. FitTables.Skipped(result), .. FitTables.Outlook(result)]);
    }

    private static void AddRecords(HtmlReport report, FitResult result)
    {
        if (result.Records.Count > 0)
        {
            string caption = $"The running record, forward in time ({result.Records.Count} in all)";
            report
                .Heading("Records")
                .Table(caption, FitTables.Records(result).Last(MostRecords))
                .Table(FitTables.SubsetTestsCaption, FitTables.SubsetTests(result.SubsetTests));
        }
    }

    private static IEnumerable<Figure> DataFigures(FitResult result, Fitter fitter) => result.Observation switch
    {
        Observation.OfTriggers triggers => new TriggerFigures(result, triggers, fitter).All(),
        Observation.OfDistances distances when result.Selection is { } selection =>
            SelectionFigures.Of(result, selection, distances),
        Observation.OfDistances distances => CatalogFigures.Of(result, distances),
        _ => CatalogFigures.Of(result, (Observation.OfBrightnesses)result.Observation),
    };

    private static Grid SettingsOf(Observation observation) => Grid.Of(
        SettingKeys.InUse(observation.Settings).Where(key => IsShown(key.Name, observation)),
        ("key", key => key.Name),
        ("value", key => key.Get(observation.Settings).ToString()));

    /// <summary>A run shows the settings of its search, and a table only those that its fit assumes.</summary>
    private static bool IsShown(string key, Observation observation) => observation switch
    {
        Observation.OfEvents or Observation.OfBrightnesses { AreTriggers: true, Rows: null }
            when observation.Settings.Input.HasTemplateColumns => BankRunKeys.IsUsed(key, observation.Settings),
        Observation.OfTriggers { Rows: null } or Observation.OfEvents => true,
        Observation.OfTriggers =>
            key.Contains('.', StringComparison.Ordinal) && !key.EndsWith(".r0", StringComparison.Ordinal),
        Observation.OfDistances =>
            key.StartsWith("cosmology.", StringComparison.Ordinal) || key.EndsWith(".delay_gyr", StringComparison.Ordinal),
        _ => false,
    };
}
