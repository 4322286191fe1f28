using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Catalogs;

/// <summary>Reads a table of triggers or a catalog, and accounts for every row.</summary>
internal static class EventTable
{
    public static Observation Read(string path, TableOptions options, Settings defaults)
    {
        List<string> notes = [];
        string text = TextFile.Read(path, TextTable.MaxMegabytes, notes.Add);
        Observation observation = Parse(text, TextFile.Describe(path), options, defaults);
        return observation with { Notes = [.. notes, .. observation.Notes] };
    }

    public static Observation Parse(string text, string name, TableOptions options, Settings defaults)
    {
        (TableMarks? marks, text) = TableMarks.Split(text, name);
        if (marks is { Settings.IsNetwork: true })
        {
            return NetworkExport.Read(text, name, options, marks);
        }

        TextTable table = TextTable.Parse(text, name, cells => EventColumns.Find(cells, options) is not null)
            ?? throw NoTable(text, name, options);
        EventColumns columns = EventColumns.Find(table.Columns, options)
            ?? throw EventColumns.Missing(name, table.Columns, options);

        if (options.Runs is not null && columns.Kind != EventKind.Distance)
        {
            throw new InputException(
                $"`Selection` needs a catalog of distances, and {name} has none. Name them with `DistanceColumn`.");
        }

        // Marks speak of triggers only.
        if (columns.Kind == EventKind.Trigger)
        {
            return new TriggerTable(table, columns, options, marks).ToObservation(defaults);
        }

        DistanceUnit? unit = columns.Kind == EventKind.Distance ? DistanceUnit.Of(table.Columns[columns.Value], text) : null;
        return new CatalogTable(table, columns, options, unit).ToObservation(defaults);
    }

    private static InputException NoTable(string text, string name, TableOptions options) =>
        TextTable.Parse(text, name, NetworkExport.IsEventHeader) is null
            ? EventColumns.Missing(name, TextTable.GuessColumns(text), options)
            : NetworkExport.NeedsMarks(name);
}
