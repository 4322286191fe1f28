using PehStream.Core;
using PehStream.Core.Configuration;

namespace PehStream.Pipeline;

/// <summary>The input flags as given. What is null was not given, and on a resume comes from the stored run.</summary>
internal sealed record InputRequest
{
    public IReadOnlyList<string> Files { get; init; } = [];

    public string? Channel { get; init; }

    public string? Template { get; init; }

    public (double First, double Second)? MassesSolar { get; init; }

    public bool HasStrainOptions => Channel is not null || Template is not null || MassesSolar is not null;

    public InputSettings Over(InputSettings stored) => stored with
    {
        Files = Files.Count == 0 ? stored.Files : [.. Files.Select(file => file == "-" ? file : FullPath(file))],
        Channel = Channel ?? stored.Channel,
        Template = Template is null ? stored.Template : FullPath(Template),
        Mass1Solar = MassesSolar?.First ?? stored.Mass1Solar,
        Mass2Solar = MassesSolar?.Second ?? stored.Mass2Solar,
    };

    private static string FullPath(string path) =>
        path.Length > 0
            ? Path.GetFullPath(path)
            : throw new InputException("`InputFiles` and `Template` need a path, not an empty text.");
}
