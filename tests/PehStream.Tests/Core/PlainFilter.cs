using PehStream.Core.Signal.Filters;

namespace PehStream.Tests.Core;

/// <summary>Another filter's scores, searched window by window with no screen.</summary>
internal sealed class PlainFilter(WindowFilter inner) : WindowFilter(inner.WindowSamples)
{
    public override double Score(ReadOnlySpan<float> window) => inner.Score(window);
}
