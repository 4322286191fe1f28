using System.CommandLine;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;

namespace PehStream.Cli.Options;

/// <summary>The flags that make up a configuration. A dedicated flag beats <c>--set</c>, which beats <c>--config</c>.</summary>
internal sealed class SettingsFlags(Command command)
{
    private readonly Option<string?> _config = command.Text(
        "--config", "FILE", $"A TOML file, a run.json, or one of {string.Join(", ", ConfigurationFile.ShippedNames)}.");
    private readonly Option<string[]> _set = command.List(
        "--set", "KEY=VALUE", "Change one setting, such as population.bbh.r0=30. Repeatable.");
    private readonly List<(Option<string?> Flag, string Key)> _flags = [];

    public SettingsFlags WithSimulation() =>
        With("--seed", "N", "seed", "The seed of the noise and the injections.")
            .With("--duration", "120d|6h|90s|forever", SettingKeys.Duration, "How much of the stream.");

    public SettingsFlags WithPacing() =>
        With("--speed", "max|1|3600", SettingKeys.Speed, "Stream seconds per wall second.")
            .With("--start-gps", "T", SettingKeys.StartGps, "The GPS time of the first sample, or now.");

    public string? Configuration(ParseResult parsed) => parsed.GetValue(_config);

    public string[] Overrides(ParseResult parsed) => parsed.All(_set);

    /// <summary>The settings that have flags of their own.</summary>
    public List<Assignment> Dedicated(ParseResult parsed)
    {
        List<Assignment> assignments = [];
        foreach ((Option<string?> flag, string key) in _flags)
        {
            if (parsed.GetValue(flag) is { } value)
            {
                assignments.Add(new Assignment(key, value, flag.Name));
            }
        }

        return assignments;
    }

    public Settings Resolve(ParseResult parsed)
    {
        List<Assignment> configured = Assignment.Gather(Configuration(parsed), Overrides(parsed), out _);
        return SettingsResolver.Apply(new Settings(), [.. configured, .. Dedicated(parsed)]);
    }

    /// <summary>For commands that simulate whole runs before they answer.</summary>
    public Settings ResolveFinite(ParseResult parsed)
    {
        Settings settings = Resolve(parsed);
        if (settings.DurationSamples is null)
        {
            throw new InputException($"{command.Name} needs a --duration that ends, not forever.");
        }

        return settings;
    }

    private SettingsFlags With(string name, string value, string key, string description)
    {
        _flags.Add((command.Text(name, value, description), key));
        return this;
    }
}
