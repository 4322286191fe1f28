using PehStream.Core;
using PehStream.Core.Configuration;

namespace PehStream.Formats.Catalogs;

/// <summary>A trigger's window shows whether the settings are those of the search that found it.</summary>
internal static class TriggerWindow
{
    private const double ToleranceSamples = 2;

    public static void Check(double windowSeconds, SearchSettings search, string origin)
    {
        double windowSamples = SampleClock.RateHz * windowSeconds;
        if (Math.Abs(windowSamples - search.WindowSamples) > ToleranceSamples)
        {
            throw new InputException(
                $"The triggers in {origin} have a window of {windowSamples:F0} samples, "
                    + $"but search.window is {search.WindowSamples}. "
                    + "Give their settings with `Configuration` RUN/run.json or `Overrides`.");
        }
    }
}
