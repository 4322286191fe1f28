using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors.Strain;
using PehStream.Core.Sky.Binaries;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Tables;
using PehStream.Pipeline.Planning;
using PehStream.Pipeline.Sources.Following;

namespace PehStream.Pipeline.Sources.Strain;

/// <summary>A run's strain with its mergers added, and the truth about them. The search and the frames both read this.</summary>
internal sealed class RunStrain : IDisposable
{
    private readonly Settings _settings;

    /// <summary>Null if there is nothing to add.</summary>
    private readonly StrainSky? _sky;

    public RunStrain(RunPlan plan, RunOptions options, Action<string> notify)
    {
        Settings settings = plan.Settings;
        _settings = settings;
        List<GivenMerger> given = settings.Input.Injections.Length > 0 ? InjectionFile.Read(settings.Input.Injections) : [];
        _sky = settings.HasInjections ? new StrainSky(settings, given, withPopulations: settings.EmulatesStrain) : null;
        if (settings.EmulatesStrain)
        {
            AsdCurve[] curves = [.. settings.Detectors.Select(NoiseCurve.Of)];
            Supply = new EmulatedSupply(settings, curves);
            Truth = StrainTruth.OfEmulator(settings, _sky!, curves);
        }
        else
        {
            Supply = settings.Input.Follows
                ? new FollowedSupply(settings, options.FrameWait, options.Time, notify)
                : new RecordedSupply(settings, plan.AddedFiles, notify);
            Truth = _sky is null ? null : StrainTruth.OfRecording(settings, _sky);
        }

        ReportUnreached(given, notify);
    }

    public IStrainSupply Supply { get; }

    /// <summary>Null if nothing is added.</summary>
    public StrainTruth? Truth { get; }

    /// <summary>The length of the run, as far as it has strain, or infinity.</summary>
    public double Seconds =>
        Math.Min(Supply.Seconds, SampleClock.ToSeconds(_settings.DurationSamples ?? double.PositiveInfinity));

    public IRawStrain Open(int detector)
    {
        IRawStrain strain = Supply.Open(detector);
        return _sky is null ? strain : new InjectedStrain(strain, Site.Of(_settings.Ifos[detector]), _sky);
    }

    /// <summary>Lists the injections around a batch. Any number of threads may do so at once.</summary>
    public void ListInjections(Batch batch)
    {
        const int ReachSamples = ListedInjection.LongestReachSeconds * SampleClock.RateHz;
        var near = new SampleRange(Math.Max(0, batch.Range.Start - ReachSamples), batch.Range.End + ReachSamples);
        Truth?.List(near, batch.Listed, (detector, sample) => MeasuredNoise.Around(sample, batch.Channels[detector], _settings));
    }

    public void Dispose() => Supply.Dispose();

    private void ReportUnreached(List<GivenMerger> given, Action<string> notify)
    {
        double endGps = _settings.StartGps + Seconds;
        int outside = given.Count(merger => merger.TimeGps < _settings.StartGps || merger.TimeGps >= endGps);
        if (outside > 0)
        {
            string span =
                double.IsFinite(endGps) ? $"from GPS {_settings.StartGps} to {endGps}" : $"from GPS {_settings.StartGps} on";
            notify(
                $"Warning: {outside} of the {given.Count} mergers in {_settings.Input.Injections} lie outside the run, {span}, "
                    + $"and are not in its table. They go from GPS {given[0].TimeGps} to {given[^1].TimeGps}.");
        }
    }
}
