using System.Text;
using PehStream.Inference;

namespace PehStream.Reports.Text;

/// <summary>A fit for the terminal.</summary>
internal static class FitText
{
    private const int MostRecords = 30;

    public static string Of(FitResult result)
    {
        List<string> parts =
            [Estimates(result), Lines([FitTables.Summary(result), .. ReadingText.Lines(result.Observation.Reading)])];
        if (result.Selection is { } selection)
        {
            parts.Add(Captioned(SelectionTables.Caption(selection), SelectionTables.Runs(selection)));
        }

        if (result.Records.Count > 0)
        {
            parts.Add(Captioned($"Records: {result.Records.Count}", FitTables.Records(result).Last(MostRecords)));
        }

        if (result.SubsetTests.Count > 0)
        {
            parts.Add(Captioned(FitTables.SubsetTestsCaption, FitTables.SubsetTests(result.SubsetTests)));
        }

        parts.Add(Lines([.. FitTables.Outlook(result), .. FitTables.Assumptions(result)]));
        return Paragraphs(parts);
    }

    /// <summary>The result to quote and its warnings, and then every method's.</summary>
    public static string Estimates(FitResult result)
    {
        string opening = Lines([Headline.Of(result), .. result.Warnings.Select(warning => $"Warning: {warning}")]);
        return Paragraphs([opening, EveryMethod(result)]);
    }

    private static string EveryMethod(FitResult result)
    {
        var text = new StringBuilder();
        if (result.Estimates.Count > 0)
        {
            text.Append(Captioned(FitTables.Heading(result), FitTables.Estimates(result)));
        }

        if (result.PowerLaws.Count > 0)
        {
            text.Append(Captioned(FitTables.PowerLawsCaption, FitTables.PowerLaws(result)));
        }

        text.Append(Lines(FitTables.Skipped(result)));
        return text.ToString();
    }

    private static string Paragraphs(IEnumerable<string> parts) => string.Join('\n', parts.Where(part => part.Length > 0));

    private static string Captioned(string caption, Grid grid) => $"{caption}\n{grid.ToText()}";

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));
}
