using System.Runtime.CompilerServices;
using PehStream.Core.Configuration;
using PehStream.Core.Selection;
using PehStream.Core.Sky;

namespace PehStream.Inference.Selection;

/// <summary>Works out each run's reach under some settings, and keeps it for as long as its selection is in use.</summary>
internal sealed class ReachCache(Settings settings)
{
    private readonly ConditionalWeakTable<IRunSensitivity, RunReach> _reaches = [];

    public RunReach Of(ObservingRun run) => _reaches.GetValue(run.Sensitivity, Measure);

    private RunReach Measure(IRunSensitivity sensitivity)
    {
        var cosmology = new Cosmology(settings.Cosmology);
        return sensitivity is DetectionFit fit
            ? FittedReach.Of(fit, settings.Populations[0], cosmology)
            : new InjectedReach((InjectionSet)sensitivity, settings.Populations[0], cosmology).ToReach();
    }
}
