using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Readers;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>Reads a table of triggers or a catalog, and accounts for every row.</summary>
internal static class EventTable
{
    public static Observation Read(string path, TableOptions options, Settings defaults) =>
        Of(TableReader.Read(path, PlainReaderFor(options)), options, defaults);

    public static Observation Parse(ArraySegment<byte> bytes, string name, TableOptions options, Settings defaults) =>
        Of(TableReader.Parse(bytes, name, PlainReaderFor(options)), options, defaults);

    private static PlainReader PlainReaderFor(TableOptions options) =>
        TableReader.WithHeader(cells => EventColumns.Find(cells, options) is not null || NetworkExport.IsEventHeader(cells));

    private static Observation Of(TableFile file, TableOptions options, Settings defaults)
    {
        var marks = TableMarks.Of(file);
        if (marks is { Settings.IsNetwork: true })
        {
            return NetworkExport.Read(file, options, marks);
        }

        InputTable table = Choose(file, options);
        EventColumns columns = EventColumns.Find(table.Headings, options)!;
        if (columns.Kind != EventKind.Distance && (options.Runs is not null || options.DistanceUnit is not null))
        {
            string option = options.Runs is null ? "`DistanceUnit`" : "`Selection`";
            throw new InputException(
                $"{option} needs a catalog of distances, and {file.Name} has none. Name them with `DistanceColumn`.");
        }

        columns.CheckUnique(table);
        var doubts = new Doubts();
        doubts.Notes.AddRange(file.Notes);
        doubts.Warnings.AddRange(table.Warnings);

        // Marks speak of triggers only.
        Observation observation = columns.Kind == EventKind.Trigger
            ? new TriggerTable(file, table, columns, options, doubts).ToObservation(marks, defaults)
            : new CatalogTable(file, table, columns, options, doubts).ToObservation(defaults);
        return observation with { Notes = [.. doubts.Notes, .. observation.Notes], Warnings = doubts.Warnings };
    }

    /// <summary>The table that has the columns of events.</summary>
    private static InputTable Choose(TableFile file, TableOptions options)
    {
        if (options.Table is { } title)
        {
            InputTable[] named =
                [.. file.Tables.Where(table => table.Title.Equals(title.Trim(), StringComparison.OrdinalIgnoreCase))];
            string titles = file.Tables is [{ Title: "" }]
                ? "It has only one, so leave out `Table`."
                : $"It has {TableFile.Titles(file.Tables)}.";
            file = named.Length > 0
                ? file with { Tables = named }
                : throw new InputException($"{file.Name} has no table {Spelling.Quote(title)}. {titles}");
        }

        bool asksForColumn = options is not { AmplitudeColumn: null, DistanceColumn: null };
        if (!asksForColumn && file.Tables.Any(table => NetworkExport.IsEventHeader(table.Headings)))
        {
            throw NetworkExport.NeedsMarks(file.Name);
        }

        return file.Only(headings => EventColumns.Find(headings, options) is not null, "Name one with `Table`.")
            ?? throw EventColumns.Missing(file, options);
    }
}
