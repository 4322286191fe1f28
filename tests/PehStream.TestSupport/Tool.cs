using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace PehStream.TestSupport;

/// <summary>Runs the real <c>pehstream</c>.</summary>
public static partial class Tool
{
    /// <summary>Names the build to run, in place of the portable one beside the tests.</summary>
    public const string AssemblyVariable = "PEHSTREAM_ASSEMBLY";

    public static string Assembly =>
        Environment.GetEnvironmentVariable(AssemblyVariable) ?? Path.Combine(AppContext.BaseDirectory, "pehstream.dll");

    public static ChildProcess Start(params string[] arguments) => new("dotnet", [Assembly, .. arguments]);

    public static Task<Outcome> RunAsync(params string[] arguments) => ChildProcess.RunAsync("dotnet", [Assembly, .. arguments]);

    /// <summary>The standard output of a command that must succeed.</summary>
    public static async Task<string> OutputAsync(params string[] arguments)
    {
        using ChildProcess process = Start(arguments);
        return (await process.SucceedAsync()).Output;
    }

    public static async Task<JsonNode> JsonAsync(params string[] arguments) =>
        JsonNode.Parse(await OutputAsync([.. arguments, "--json"]))!;

    /// <summary>The arguments of a run that neither listens nor fits.</summary>
    public static string[] Quiet(string folder, params string[] arguments) =>
        ["run", "--out", folder, "--listen", "off", "--no-fit", .. arguments];

    /// <summary>The arguments of a run that listens on a free port.</summary>
    public static string[] Watched(string folder, params string[] arguments) =>
        ["run", "--out", folder, "--listen", "127.0.0.1:0", "--no-fit", .. arguments];

    /// <summary>Runs a bash script in which <c>pehstream</c> is the tool.</summary>
    public static Task<Outcome> ShellAsync(string script, string folder) =>
        ChildProcess.RunAsync(
            "bash", ["-c", $"set -o pipefail; pehstream() {{ dotnet \"$0\" \"$@\"; }}; {script}", Assembly], folder: folder);

    /// <summary>The address at which a process says that it serves, without a slash at the end.</summary>
    public static async Task<string> UrlAsync(this ChildProcess process)
    {
        await Wait.UntilAsync(() => Url().IsMatch(process.Errors) || process.Process.HasExited);
        return Url().Match(process.Errors) is { Success: true } url
            ? url.Value
            : throw new InvalidOperationException(process.Errors);
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+(?=/)")]
    private static partial Regex Url();
}
