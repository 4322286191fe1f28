using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;

namespace PehStream.Pipeline.Planning;

/// <summary>The settings that a run's options ask for. They are read once, since a configuration may come from a pipe.</summary>
/// <param name="All">In the order in which they apply.</param>
/// <param name="Configured">Those of the configuration.</param>
/// <param name="ConfiguredInput">The input of the earlier run, if the configuration is a run.json.</param>
internal sealed record RequestedSettings(List<Assignment> All, List<Assignment> Configured, InputSettings ConfiguredInput)
{
    public static RequestedSettings Of(RunOptions options)
    {
        List<Assignment> configured = Assignment.Gather(options.Configuration, overrides: [], out InputSettings input);
        return new([.. configured, .. options.Overrides.Select(Assignment.Parse), .. options.LastAssignments], configured, input);
    }
}
