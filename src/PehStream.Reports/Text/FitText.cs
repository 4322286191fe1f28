using PehStream.Inference;

namespace PehStream.Reports.Text;

/// <summary>A fit for the terminal.</summary>
internal static class FitText
{
    private const int MostRecords = 30;

    public static string Of(FitResult result)
    {
        Grid records = FitTables.Records(result);
        string[] parts =
        [
            FitTables.Summary(result) + "\n",
            result.Records.Count == 0
                ? ""
                : $"Records: {result.Records.Count}\n{(records with { Rows = records.Rows.TakeLast(MostRecords) }).ToText()}",
            result.SubsetTests.Count == 0
                ? ""
                : "Two-dimensional Kolmogorov-Smirnov test between the two "
                    + $"halves\n{FitTables.SubsetTests(result.SubsetTests).ToText()}",
            Estimates(result),
            Lines([.. FitTables.Outlook(result), .. FitTables.Assumptions(result)]),
        ];
        return string.Join('\n', parts.Where(part => part.Length > 0));
    }

    public static string Estimates(FitResult result) =>
        (result.Estimates.Count == 0 ? "" : $"{FitTables.Heading(result)}\n{FitTables.Estimates(result).ToText()}")
        + (result.PowerLaws.Count == 0 ? "" : $"Power law of the rate above a brightness\n{FitTables.PowerLaws(result).ToText()}")
        + Lines([.. FitTables.Skipped(result), .. result.Warnings.Select(warning => $"Warning: {warning}")]);

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));
}
