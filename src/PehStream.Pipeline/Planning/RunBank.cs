using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Search.Bank.Placement;
using PehStream.Core.Search.Bank.Templates;
using PehStream.Core.Sky;
using PehStream.Formats.Runs;
using PehStream.Formats.Strain;
using PehStream.Formats.Tables;

namespace PehStream.Pipeline.Planning;

/// <summary>The templates of a run: placed or read when it is new, and taken from its folder when it is resumed.</summary>
internal static class RunBank
{
    /// <summary>A bank this large takes long enough to place that the user should hear why.</summary>
    private const int ManyTemplates = 15_000;

    /// <summary>Placing more would take an hour, and searching with them a core for each detector.</summary>
    private const int MostPlacedTemplates = 200_000;

    /// <summary>The rows that a new run stores. There are none unless it has a bank.</summary>
    public static BankRow[] ForNew(Settings settings, RunOptions options, CancellationToken stop)
    {
        if (!settings.Input.HasBank)
        {
            return [];
        }

        // The noise of a recording is not known until it is read, and a bank must not depend on which files came first.
        DetectorSettings detector = settings.Detectors[0];
        BankSettings bank = settings.Search.Bank;
        var grid =
            new SketchGrid(NoiseCurve.Of(detector.NoiseCurve.Length > 0 ? detector : new() { NoiseCurve = "design" }), bank.Band);

        bool isPlaced = settings.Input.Bank == BankKind.Placed;
        BankRow[] rows = isPlaced
            ? [.. Place(BinaryRange.Of(bank), grid, options, stop).Select(binary => new BankRow(binary))]
            : BankFile.Read(settings.Input.BankFile);
        Binary[] binaries = Array.ConvertAll(rows, row => row.Binary);
        float[] priors = bank.Prior == PriorKind.Population
            ? TemplatePriors.Of(binaries, Population.AllOf(settings), grid)
            : TemplatePriors.Uniform(binaries, isPlaced ? BinaryRange.Of(bank) : BinaryRange.Around(binaries), grid);
        return [.. rows.Zip(priors, (row, prior) => row with { Prior = prior })];
    }

    public static BankRow[] ForResumed(RunFolder folder, InputSettings input) => Stored(folder, input)
        ?? throw new InputException(
            $"Cannot resume '{folder.Path}': {folder.BankPath} is missing, or is not the bank that the run began with. "
                + "Restore it from a copy, or from a new run with the same settings.");

    /// <summary>The rows in a run's folder, or null if they are missing or not those that it began with.</summary>
    public static BankRow[]? Stored(RunFolder folder, InputSettings input)
    {
        if (!input.HasBank)
        {
            return [];
        }

        BankRow[] rows = File.Exists(folder.BankPath) ? BankFile.Read(folder.BankPath) : [];
        return BankFile.Digest(rows) == input.BankDigest ? rows : null;
    }

    /// <summary>Null unless the run searches strain.</summary>
    public static TemplateBank? TemplatesOf(RunPlan plan)
    {
        InputSettings input = plan.Settings.Input;
        SearchBand band = plan.Settings.Search.Bank.Band;
        if (plan.Settings.SearchKind != SearchKind.Bank)
        {
            return null;
        }

        if (input.HasBank)
        {
            return TemplateBank.Of(plan.Bank, band);
        }

        if (input.Template.Length == 0)
        {
            return TemplateBank.OfOne(SmoothTemplate.Of(new Binary(input.Mass1Solar, input.Mass2Solar), band));
        }

        TemplateSamples samples = TemplateFile.Read(input.Template);
        return TemplateBank.OfOne(new SampledTemplate(samples.Plus, samples.Cross, samples.RateHz, band));
    }

    private static Binary[] Place(BinaryRange range, SketchGrid grid, RunOptions options, CancellationToken stop)
    {
        const string Remedy = "A higher search.min_mass or search.low_hz, or a lower search.max_spin, needs fewer.";

        bool hasTold = false;
        return BankPlacer.Place(range, grid, templates =>
        {
            stop.ThrowIfCancellationRequested();
            options.OnPlacing?.Invoke(templates);
            if (templates > MostPlacedTemplates)
            {
                throw new InputException(
                    $"The bank needs over {MostPlacedTemplates:N0} templates. {Remedy} Or give one with `Bank`.");
            }

            if (templates > ManyTemplates && !hasTold)
            {
                hasTold = true;
                options.OnNotice?.Invoke(
                    $"The bank has over {ManyTemplates:N0} templates, and may take minutes to place. {Remedy}");
            }
        });
    }
}
