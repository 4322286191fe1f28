using PehStream.Core.Results;
using PehStream.Live;
using PehStream.Live.Http;
using PehStream.Pipeline;

namespace PehStream.Tests.Live;

/// <summary>A network with lock losses that was run, and then resumed under a monitor, which still serves it.</summary>
public sealed class WatchedNetwork : IAsyncLifetime, IDisposable
{
    /// <summary>Few glitches, so that some events are significant.</summary>
    private static readonly string[] Overrides =
    [
        "network.detectors=H1,L1,V1", "detector.duty_cycle=0.7", "detector.glitch_rate_hz=0.002", "population.bbh.r0=1000",
    ];

    private readonly TempFolder _folder = new();
    private DetectorRun _run = null!;
    private RunMonitor _monitor = null!;

    public string Url => _monitor.Url;

    public RunReader Reader => new(_folder.Path);

    public RateFitter Fitter { get; } = new();

    /// <summary>Who was said to be in lock after each batch, with the time of the batch's last sample.</summary>
    public List<(double Gps, string[] Ifos)> Locks { get; } = [];

    public async Task InitializeAsync()
    {
        await Runs.RunAsync(
            new RunOptions { Folder = _folder.Path, Configuration = "network", Overrides = [.. Overrides, "duration=18h"] });
        _run = new DetectorRun(new RunOptions { Folder = _folder.Path, Resume = true, Overrides = ["duration=36h"] });
        RunModel? model = RunModel.Watch(_run.State, Fitter.FitterFor(_run.Plan.Settings));
        _monitor = await RunMonitor.StartAsync(_run, ListenAddress.Parse("127.0.0.1:0", 0)!, model, publisher: null, _ => { });
        _run.State.FindingsLogged += NoteLocks;
        await _run.RunAsync();
    }

    public async Task DisposeAsync() => await _monitor.DisposeAsync();

    public void Dispose()
    {
        _run.Dispose();
        _folder.Dispose();
    }

    private void NoteLocks(Findings findings)
    {
        string[] locked = [.. _run.State.Network!.Detectors.Where(each => each.IsLocked).Select(each => each.Ifo)];
        Locks.Add((_run.Plan.Settings.ToGps(findings.Checkpoint.Total.Sample - 1), locked));
    }
}
