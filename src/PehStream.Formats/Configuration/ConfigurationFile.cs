using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;

namespace PehStream.Formats.Configuration;

/// <summary>Reads a TOML file, the settings in a run.json, or one of the shipped configurations by name.</summary>
internal static class ConfigurationFile
{
    private const int MaxMegabytes = 1;
    private const string ResourcePrefix = "config/";

    public static IEnumerable<string> ShippedNames => typeof(ConfigurationFile).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        .Select(name => Path.GetFileNameWithoutExtension(name))
        .Order(StringComparer.Ordinal);

    public static List<Assignment> Read(string pathOrName) => Read(pathOrName, out _);

    /// <summary>A file of that name wins over a shipped configuration. Only a run.json says what its input was.</summary>
    public static List<Assignment> Read(string pathOrName, out InputSettings input)
    {
        input = new InputSettings();
        if (!File.Exists(pathOrName))
        {
            return ReadShipped(pathOrName);
        }

        string text = TextFile.Read(pathOrName, RunDescription.MaxMegabytes);
        bool isJson = text.AsSpan().TrimStart().StartsWith('{');
        if (isJson)
        {
            Settings stored = RunDescription.Parse(text, pathOrName).Settings;
            input = stored.Input;
            return SettingsJson.AssignmentsOf(stored, pathOrName);
        }

        if (text.Length > MaxMegabytes * TextFile.BytesPerMegabyte)
        {
            throw TextFile.TooLarge(pathOrName, MaxMegabytes);
        }

        return Parse(text, pathOrName, Path.GetDirectoryName(pathOrName) ?? "");
    }

    public static List<Assignment> Parse(string toml, string name, string folder) => new TomlReader(name, folder).Read(toml);

    private static List<Assignment> ReadShipped(string name)
    {
        using Stream? shipped = typeof(ConfigurationFile).Assembly.GetManifestResourceStream($"{ResourcePrefix}{name}.toml");
        if (shipped is null)
        {
            throw new InputException(
                $"There is no configuration file '{name}'. Give a TOML file, or one of {string.Join(", ", ShippedNames)}.");
        }

        return Parse(TextFile.Read(shipped, name, MaxMegabytes), name, folder: "");
    }
}
