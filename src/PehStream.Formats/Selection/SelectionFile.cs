using PehStream.Core;
using PehStream.Core.Selection;
using PehStream.Formats.Strain;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Readers;
using PehStream.Formats.Text;

namespace PehStream.Formats.Selection;

/// <summary>Finds a selection by its built-in name, or reads it from a file: a fit, or found injections.</summary>
internal static class SelectionFile
{
    /// <summary>The threshold is the false-alarm rate under which an injection is found, if the user gave one.</summary>
    public static SelectionFunction Read(string source, double? farPerYear)
    {
        // As with a configuration, a file that the user names wins over a built-in one.
        if (!File.Exists(source))
        {
            return source.Equals(LvkSelection.Name, StringComparison.OrdinalIgnoreCase)
                ? WithOwnThreshold(LvkSelection.Function, farPerYear)
                : throw new InputException(
                    $"`Selection` must be {LvkSelection.Name} or a file, and {Spelling.Quote(source)} is neither.");
        }

        SelectionFunction selection = IsHdf5(source)
            ? Hdf5Sheet.Read(source, sheet => InjectionReader.Read(sheet, farPerYear))
            : ReadTable(source, farPerYear);
        return InOrder(selection);
    }

    private static bool IsHdf5(string path)
    {
        if (InputFiles.IsPipe(path))
        {
            return false;
        }

        ReadOnlySpan<byte> magic = InputFiles.Hdf5Magic;
        Span<byte> head = stackalloc byte[magic.Length];
        using FileStream file = TextFile.Open(path);
        return head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)].SequenceEqual(magic);
    }

    private static SelectionFunction ReadTable(string path, double? farPerYear)
    {
        static bool IsHeader(string[] cells) => DetectionFitTable.IsHeader(cells) || InjectionReader.IsHeader(cells);
        InputTable table = TableReader.Read(path, TableReader.WithHeader(IsHeader)).OnlySound(IsHeader)
            ?? throw new InputException(
                $"{path} is not a selection. A fit has the columns {string.Join(", ", DetectionFitTable.KeyColumns)} and more; "
                    + "found injections have mass1_source, mass2_source, redshift and sampling_pdf.");
        if (table.RowCount == 0)
        {
            throw new InputException($"{path} has a header and no rows.");
        }

        var sheet = new TableSheet(table);
        return DetectionFitTable.IsHeader(table.Headings)
            ? WithOwnThreshold(DetectionFitTable.Read(sheet), farPerYear)
            : InjectionReader.Read(sheet, farPerYear);
    }

    private static SelectionFunction WithOwnThreshold(SelectionFunction fit, double? farPerYear) =>
        farPerYear is null || farPerYear == fit.FarPerYear
            ? fit
            : throw new InputException(
                $"`SelectionFarPerYear` cannot change a fitted selection, whose threshold is {fit.FarPerYear} a year. "
                    + "Give injections with their false-alarm rates.");

    /// <summary>Every event must belong to one run, and every run must have a name of its own.</summary>
    private static SelectionFunction InOrder(SelectionFunction selection)
    {
        ObservingRun[] runs = [.. selection.Runs.OrderBy(run => run.Span.StartGps)];
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        if (Array.Find(runs, run => !names.Add(run.Name)) is { Name: var twice })
        {
            throw new InputException($"{selection.Name} has the run {Spelling.Quote(twice)} twice. Give each run once.");
        }

        foreach ((ObservingRun earlier, ObservingRun later) in runs.Zip(runs.Skip(1)))
        {
            if (later.Span.StartGps < earlier.Span.EndGps)
            {
                throw new InputException(
                    $"In {selection.Name}, the runs {Spelling.Quote(earlier.Name)} and {Spelling.Quote(later.Name)} overlap or "
                        + "have no dates, so an event could be of either. Give each its own start_gps and end_gps.");
            }
        }

        return selection with { Runs = runs };
    }
}
