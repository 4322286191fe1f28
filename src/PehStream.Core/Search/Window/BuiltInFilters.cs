using PehStream.Core.Configuration;
using PehStream.Core.Vectors;

namespace PehStream.Core.Search.Window;

/// <summary>The paper's four filters.</summary>
internal static class BuiltInFilters
{
    public static ScreenedFilter Create(SearchSettings search) => Create(search, Processor.WidestVector);

    public static ScreenedFilter Create(SearchSettings search, VectorWidth width) => search.Filter switch
    {
        FilterKind.Mean => new MeanFilter(search.WindowSamples, width),
        FilterKind.Norm => new NormFilter(search.WindowSamples, width),
        FilterKind.Bandpass => WeightedFilter.Bandpass(search.WindowSamples, search.BandLowHz, search.BandHighHz, width),
        FilterKind.Wiener => WeightedFilter.Wiener(search.WindowSamples, search.WienerHalfWidthMs, width),
        _ => throw new InputException("search.filter is 'custom': only the program that supplied that filter can work with it."),
    };
}
