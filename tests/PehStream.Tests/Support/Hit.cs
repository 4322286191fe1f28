using PehStream.Core;
using PehStream.Core.Records;

namespace PehStream.Tests.Support;

/// <summary>A trigger in sample indices.</summary>
internal sealed record Hit(long WindowStart, long Peak, double Snr, double AmplitudeSigma)
{
    public static Hit Of(Trigger trigger) =>
        new(
            SampleClock.ToSamples(trigger.WindowStartGps),
            SampleClock.ToSamples(trigger.TimeGps),
            trigger.Snr,
            trigger.AmplitudeSigma);
}
