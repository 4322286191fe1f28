using PehStream.Core.Configuration;

namespace PehStream.Core.Results;

/// <summary>The injections that a search of strain found, and the settings that they were drawn under.</summary>
internal sealed record MeasuredSensitivity(IReadOnlyList<FoundInjection> Found, Settings DrawnUnder)
{
    /// <summary>A copy of the list, or null for a run that makes no such injections.</summary>
    public static MeasuredSensitivity? Of(IEnumerable<FoundInjection> found, Settings settings) =>
        settings.MeasuresSensitivity ? new MeasuredSensitivity([.. found], settings) : null;
}
