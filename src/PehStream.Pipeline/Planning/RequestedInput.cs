using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Pipeline.Planning;

/// <summary>The input that a run's options ask for.</summary>
internal static class RequestedInput
{
    /// <summary>Whatever the options leave out stays as it is in the given settings.</summary>
    public static InputSettings Over(InputSettings input, RunOptions options)
    {
        ThrowIfContradictory(options);
        if (options.InputFiles.Count > 0)
        {
            input = input with { Files = [.. options.InputFiles.Select(FullPathOrStandardInput)] };
        }

        return input with
        {
            Channel = options.Channel ?? input.Channel,
            Template = options.Template is null ? input.Template : FullPath(options.Template),
            Mass1Solar = options.MassesSolar?.First ?? input.Mass1Solar,
            Mass2Solar = options.MassesSolar?.Second ?? input.Mass2Solar,
        };
    }

    public static void ThrowIfStrainOptionsAreIdle(RunOptions options, InputKind kind)
    {
        bool hasStrainOptions = options.Channel is not null || options.Template is not null || options.MassesSolar is not null;
        if (hasStrainOptions && kind != InputKind.Strain)
        {
            throw new InputException(
                "`Channel`, `Template` and `MassesSolar` apply only to strain. Give strain files with `InputFiles`.");
        }
    }

    private static void ThrowIfContradictory(RunOptions options)
    {
        if (options.Source is not null && options.InputFiles.Count > 0)
        {
            throw new InputException("Give `InputFiles` or a source of your own, not both.");
        }

        if (options.MassesSolar is not { } masses)
        {
            return;
        }

        if (options.Template is not null)
        {
            throw new InputException("Give `Template` or `MassesSolar`, not both.");
        }

        Limits.MassSolar.Check(nameof(options.MassesSolar), masses.First);
        Limits.MassSolar.Check(nameof(options.MassesSolar), masses.Second);
    }

    private static string FullPathOrStandardInput(string file) => file == TextFile.StandardInput ? file : FullPath(file);

    private static string FullPath(string path)
    {
        if (string.IsNullOrEmpty(path))
        {
            throw new InputException("`InputFiles` and `Template` need a path, not an empty text.");
        }

        return Path.GetFullPath(path);
    }
}
