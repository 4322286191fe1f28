using PehStream.Formats.Feeds;

namespace PehStream.Formats.Export;

internal enum TableFormat
{
    Csv,
    Jsonl,
    Msgpack,
    Hdf5,
    Parquet,
}

/// <summary>Writes one table. Nothing reaches the output but in whole rows.</summary>
internal interface ITableWriter : IDisposable
{
    void Write(object?[] cells);

    /// <summary>Writes the run's description, a live-time mark or the end mark between the rows.</summary>
    void Write(FeedMessage mark);

    /// <summary>Hands on what has been written so far, if the format can be streamed.</summary>
    void Flush();

    void Complete() => Flush();
}
