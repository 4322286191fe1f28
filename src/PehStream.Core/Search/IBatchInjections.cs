using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Core.Search;

/// <summary>The injections around one batch in all its detectors, numbered as one table.</summary>
internal interface IBatchInjections
{
    IInjectionIndex For(int detector);

    Injection[] RowsIn(SampleRange range, Settings settings);
}
