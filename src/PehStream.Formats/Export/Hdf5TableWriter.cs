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
    private readonly RunAttributes _attributes = new(startsAfterId);

    public void Write(object?[] cells) => _rows.Add(cells);

    public void Write(FeedMessage mark) => _attributes.Take(mark);

    public void Flush()
    {
        // The dataset's length comes before its rows, so nothing can be written until the end.
    }

    public void Complete()
    {
        Dictionary<string, object> attributes = new()
        {
            [RunAttributes.LiveSecondsKey] = _attributes.LiveSeconds,
            [RunAttributes.RunKey] = _attributes.RunJson ?? "",
        };
        var file = new H5File { [name] = new H5Dataset(_rows.ToArray()) { Attributes = attributes } };
        using var seekable = new MemoryStream();
        file.Write(seekable, new H5WriteOptions(PreferCompactDatasetLayout: false, FieldStringLengthMapper: _ => TextBytes));
        output.Write(seekable.ToArray());
        output.Flush();
    }

    public void Dispose()
    {
        // It holds nothing but memory.
    }
}
