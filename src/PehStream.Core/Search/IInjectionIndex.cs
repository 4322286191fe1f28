using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Core.Search;

/// <summary>The ids of the injections around one batch, as one detector meets them.</summary>
internal interface IInjectionIndex
{
    /// <summary>How many injections of the whole stream come before a sample of this batch.</summary>
    long CountBefore(long sample);

    /// <summary>The id of the loudest pulse that peaks in a range, if any does.</summary>
    long? LoudestIn(SampleRange range);

    /// <summary>The rows of the truth table that this detector answers for in a range.</summary>
    Injection[] RowsIn(SampleRange range, Settings settings);
}
