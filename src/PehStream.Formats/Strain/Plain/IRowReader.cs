namespace PehStream.Formats.Strain.Plain;

/// <summary>The rows of numbers in a text file or an array, from the first onwards.</summary>
internal interface IRowReader : IDisposable
{
    int Columns { get; }

    /// <summary>The lines above the first row.</summary>
    IReadOnlyList<string> Header { get; }

    /// <summary>What a user would call a row in this kind of file, such as "line".</summary>
    string RowWord { get; }

    /// <summary>Where a user finds the row last read, from 1.</summary>
    long Number { get; }

    /// <summary>The first empty line between two rows so far, unless there is one between every two.</summary>
    long? StrayEmptyLine { get; }

    /// <summary>Reads a value for each column, with NaN for a missing one.</summary>
    bool TryRead(Span<double> row);

    bool TrySkip();
}
