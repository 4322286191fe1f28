using PehStream.Core.Batches;

namespace PehStream.Core.Search;

/// <summary>Finds nothing, for a run that only emulates or writes frames. The run still has its live time.</summary>
/// <param name="Margins">What it asks of the source.</param>
/// <param name="Stages">What it does to learn the live time.</param>
internal sealed record NoSearch(Margins Margins, IReadOnlyList<SearchStage> Stages) : ISearch
{
    /// <summary>For a source that itself says when its detectors are live.</summary>
    public static NoSearch Idle { get; } = new(Margins.None, []);

    /// <summary>For recorded strain, which must be looked at. The SNRs of injections need the noise around it.</summary>
    public static NoSearch OfRecording { get; } = new(
        Margins.None with
        {
            Strain = new StrainMargins(
                BlockSeconds: 2,
                LeadSeconds: 0,
                TrailSeconds: 0,
                HistorySeconds: 96,
                OutlookSeconds: 32,
                ShortestSeconds: 0),
        },
        [SearchStage.Shared("live", FindLiveTime)]);

    private static void FindLiveTime(DetectorChannel channel)
    {
        if (channel.StrainToSearch is not { } buffer)
        {
            return;
        }

        SampleRange covered = channel.Batch.Covered;
        long firstSecond = covered.Start / SampleClock.RateHz;
        ReadOnlySpan<double> strain = buffer.Seconds(firstSecond, buffer.WholeEndSecond);
        int strainPerSample = buffer.RateHz / SampleClock.RateHz;
        int skipped = (int)(covered.Start % SampleClock.RateHz);

        Span<float> samples = channel.Samples(covered);
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = double.IsFinite(strain[(skipped + i) * strainPerSample]) ? 0 : float.NaN;
        }

        LiveData.Find(channel);
    }
}
