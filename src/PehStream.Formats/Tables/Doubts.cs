namespace PehStream.Formats.Tables;

/// <summary>What the reading of a table has to tell its user.</summary>
internal sealed class Doubts
{
    /// <summary>What had to be assumed.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What may make the result wrong.</summary>
    public List<string> Warnings { get; } = [];
}
