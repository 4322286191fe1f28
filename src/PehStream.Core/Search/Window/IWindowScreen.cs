namespace PehStream.Core.Search.Window;

/// <summary>Rules out most of a filter's windows by a cheap upper bound on their scores.</summary>
internal interface IWindowScreen
{
    /// <summary>With more windows than this left, it is quicker to sum them all in float than to score these.</summary>
    const int MostSurvivors = 96;

    /// <summary>A screen needs this many windows, and takes at most a slice's worth.</summary>
    const int FewestWindows = 256;

    /// <summary>
    /// Lists the starts of the windows that may score above a threshold, and counts them. Of equal windows the first must win,
    /// so those that do score above it come in order, though some may come again later. It gives null if they do not fit, or if
    /// a sample is too large for the bound to hold.
    /// </summary>
    int? FindSurvivors(ReadOnlySpan<float> samples, double thresholdSnr, Span<int> starts);
}
