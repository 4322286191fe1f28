namespace PehStream.Formats.Tables.Readers;

/// <summary>Reads Astropy's ECSV: a header of YAML in comments, over a plain table.</summary>
internal static class EcsvTable
{
    public static bool Matches(string[] lines) => lines.TakeWhile(IsAboveTable).Any(line =>
        line.StartsWith("# %ECSV", StringComparison.OrdinalIgnoreCase)
            || line.StartsWith("# - {name:", StringComparison.Ordinal));

    public static InputTable Parse(string[] lines, string name, PlainReader readPlain)
    {
        static bool IsYaml(string line) =>
            line.StartsWith("# ", StringComparison.Ordinal) && !line.StartsWith("# %", StringComparison.Ordinal);
        string[] yaml = [.. lines.TakeWhile(IsAboveTable).Select(line => IsYaml(line) ? line[2..] : "")];
        string[] body = [.. yaml.Select(_ => ""), .. lines.Skip(yaml.Length)];
        return AstropyHeader.Apply(readPlain(body, name), string.Join('\n', yaml));
    }

    private static bool IsAboveTable(string line) => line.StartsWith('#') || string.IsNullOrWhiteSpace(line);
}
