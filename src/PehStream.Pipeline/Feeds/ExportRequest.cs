using PehStream.Formats.Export;

namespace PehStream.Pipeline.Feeds;

/// <summary>Which rows of a run to write, and how.</summary>
internal sealed record ExportRequest(
    TableKind Table, TableFormat Format, long AfterId = 0, bool Follows = false, bool HasMarks = false);
