using PehStream.Formats.Export;

namespace PehStream.Pipeline.Feeds;

/// <summary>Which rows of a run to write, and how.</summary>
internal sealed record ExportRequest(
    TableKind Table, TableFormat Format, long AfterId = 0, bool Follows = false, bool HasMarks = false)
{
    public bool NeedsNetwork => Table is TableKind.Events or TableKind.Catalog or TableKind.Background;

    /// <summary>Whose ids <see cref="AfterId"/> counts.</summary>
    public IdKind IdKind => Table switch
    {
        TableKind.Injections => IdKind.Injection,
        TableKind.Events or TableKind.Catalog => IdKind.Event,
        _ => IdKind.Trigger,
    };
}
