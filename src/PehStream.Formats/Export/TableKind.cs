namespace PehStream.Formats.Export;

/// <summary>The tables of a run.</summary>
internal enum TableKind
{
    Triggers,
    Injections,
    Records,
    Segments,
    Events,
    Catalog,
    Background,
}
