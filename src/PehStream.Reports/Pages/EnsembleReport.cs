using PehStream.Formats.Storage;
using PehStream.Inference.Ensembles;
using PehStream.Reports.Figures;
using PehStream.Reports.Text;

namespace PehStream.Reports.Pages;

/// <summary>The page of an ensemble.</summary>
internal static class EnsembleReport
{
    /// <summary>Writes the result into a folder, as JSON and as a page. Returns the page's path.</summary>
    public static async Task<string> SaveAsync(EnsembleResult result, string folder)
    {
        var tables = new EnsembleTables(result);
        await OutputFile.WriteTextAsync(Path.Combine(folder, "ensemble.json"), tables.ToJson() + "\n");
        HtmlReport report = new HtmlReport("PehStream ensemble")
            .Paragraphs(tables.Summary)
            .Table($"The methods, at the {tables.LevelLabel}", tables.ToGrid())
            .Paragraphs(tables.Calibrations)
            .Figures(EnsembleFigures.Of(result).Select(figure => figure.Noted($"Ensemble at the {tables.LevelLabel}")));
        return await report.SaveAsync(Path.Combine(folder, "ensemble.html"));
    }
}
