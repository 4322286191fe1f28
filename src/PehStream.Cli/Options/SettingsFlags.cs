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

    public List<Assignment> Assignments(ParseResult parsed) => Assignments(parsed, out _);

    public Settings Resolve(ParseResult parsed) => SettingsResolver.Apply(new Settings(), Assignments(parsed));

    /// <summary>For commands that simulate whole runs before they answer.</summary>
    public Settings ResolveFinite(ParseResult parsed) =>
        Resolve(parsed) is { DurationSamples: not null } settings
            ? settings
            : throw new InputException($"{command.Name} needs a --duration that ends, not forever.");

    /// <summary>Also gives the input of the run, if the configuration is a run.json.</summary>
    public List<Assignment> Assignments(ParseResult parsed, out InputSettings input)
    {
        input = new InputSettings();
        return
        [
            .. parsed.GetValue(_config) is { } file ? ConfigurationFile.Read(file, out input) : [],
            .. parsed.All(_set).Select(Assignment.Parse),
            .. _flags
                .Where(each => parsed.GetValue(each.Flag) is not null)
                .Select(each => new Assignment(each.Key, parsed.GetValue(each.Flag)!, each.Flag.Name)),
        ];
    }

    private SettingsFlags With(string name, string value, string key, string description)
    {
        _flags.Add((command.Text(name, value, description), key));
        return this;
    }
}
