using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Inference.Ensembles;
using PehStream.Inference.Methods;

namespace PehStream.Reports.Reproduction;

/// <summary>One of the paper's two data streams, simulated sample by sample and fitted both ways.</summary>
internal sealed class SimulatedStream(Settings settings)
{
    private readonly List<(double Seconds, double Sigma)> _injected = [];

    public long Samples { get; private set; }

    public int WithinRedshift04 { get; private set; }

    public IReadOnlyList<(double Seconds, double Sigma)> Injected => _injected;

    public Observation.OfTriggers Observation { get; private set; } = null!;

    public FitResult WithFalseAlarms { get; private set; } = null!;

    public FitResult SignalsOnly { get; private set; } = null!;

    public TimedEvent[] Events => TimedEvent.Of(Observation.Triggers, Observation.LiveTime);

    public void Run(Fitter fitter, CancellationToken stop)
    {
        Observation = SampleSimulator.Run(settings, stop, Tally);
        var options = new FitOptions { Models = PaperValues.Models };
        WithFalseAlarms = fitter.Fit(Observation, options);
        SignalsOnly = fitter.Fit(Observation, options with { SignalsOnly = true });
    }

    private void Tally(Findings findings)
    {
        Samples = findings.Checkpoint.Total.Sample;
        foreach (Injection injection in findings.Injections)
        {
            _injected.Add((injection.TimeGps, injection.AmplitudeSigma));
            if (injection.Redshift < 0.4)
            {
                WithinRedshift04++;
            }
        }
    }
}
