using PehStream.Formats.Columns;
using PehStream.Formats.Feeds;
using PureHDF;

namespace PehStream.Formats.Export;

/// <summary>One unchunked compound dataset, with the run's description and live time as attributes.</summary>
internal sealed class Hdf5TableWriter(Stream output, string name, IReadOnlyList<ColumnHeading> columns, bool startsAfterId)
    : ITableWriter
{
    /// <summary>The longest name of a detector or a population, and a closing zero.</summary>
    private const int TextBytes = 33;

    private readonly Hdf5Rows _rows = new(columns);
    private readonly Dictionary<string, object> _attributes = new() { ["live_seconds"] = 0.0 };
    private double? _secondsBeforeTable;

    public void Write(object?[] cells) => _rows.Add(cells);

    public void Write(FeedMessage mark)
    {
        if (mark is FeedMessage.Run run)
        {
            _attributes["run"] = run.Description.ToJson().ToJsonString();
        }
        else if (mark is FeedMessage.LiveMark live)
        {
            // A mark counts from the start of the run, and a table that starts after an id does not.
            _secondsBeforeTable ??= live.LiveSeconds - live.Segments.Sum(segment => segment.Seconds);
            _attributes["live_seconds"] = live.LiveSeconds - (startsAfterId ? _secondsBeforeTable.Value : 0);
        }
    }

    public void Flush()
    {
        // The dataset's length comes before its rows, so nothing can be written until the end.
    }

    public void Complete()
    {
        var file = new H5File { [name] = new H5Dataset(_rows.ToArray()) { Attributes = _attributes } };
        using var seekable = new MemoryStream();
        file.Write(seekable, new H5WriteOptions(PreferCompactDatasetLayout: false, FieldStringLengthMapper: _ => TextBytes));
        output.Write(seekable.ToArray());
        output.Flush();
    }

    public void Dispose() => _attributes.Clear();
}
