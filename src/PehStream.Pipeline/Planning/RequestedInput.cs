using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;

namespace PehStream.Pipeline.Planning;

/// <summary>The input that a run's options ask for.</summary>
internal static class RequestedInput
{
    /// <summary>Whatever the options leave out stays as it is in the given settings.</summary>
    public static InputSettings Over(InputSettings input, RunOptions options)
    {
        ThrowIfContradictory(options);
        input = input with { Follows = input.Follows || options.Follow };
        if (options.InputFiles.Count > 0)
        {
            string[] paths = [.. options.InputFiles.Select(FullPathOrStandardInput)];
            input = input with { Files = input.Follows ? Folders(paths) : WithFoldersListed(paths, input.Files) };
        }

        return input with
        {
            SampleRateHz = options.SampleRateHz ?? input.SampleRateHz,
            Channel = options.Channel ?? input.Channel,
            Masks = options.Masks ?? input.Masks,
            Template = options.Template is null ? input.Template : FullPath(options.Template),
            BankFile = options.Bank is null ? input.BankFile : FullPath(options.Bank),
            Injections = options.Injections is null ? input.Injections : FullPath(options.Injections),
            Mass1Solar = options.MassesSolar?.First ?? input.Mass1Solar,
            Mass2Solar = options.MassesSolar?.Second ?? input.Mass2Solar,
        };
    }

    /// <summary>Where a new run's templates come from.</summary>
    public static BankKind BankKindOf(Settings settings, RunOptions options) => (settings.SearchKind, options) switch
    {
        (not SearchKind.Bank, _) => BankKind.None,
        (_, { Template: not null } or { MassesSolar: not null }) => BankKind.One,
        (_, { Bank: not null }) => BankKind.File,
        _ => BankKind.Placed,
    };

    public static void ThrowIfStrainOptionsAreIdle(RunOptions options, Settings settings)
    {
        bool hasTemplate = options.Template is not null || options.MassesSolar is not null || options.Bank is not null;
        bool picksFromFiles = options.Channel is not null || options.Masks is not null;
        if ((picksFromFiles && settings.Input.Kind != InputKind.Strain) || (hasTemplate && !settings.HasStrain))
        {
            string found = settings.Input is { Kind: InputKind.Samples, Files: [var file, ..] }
                ? $", and {file} is empty or holds raw samples"
                : "";
            throw new InputException(
                $"`Channel`, `Masks`, `Template`, `MassesSolar` and `Bank` apply only to strain{found}. "
                    + "Give strain files with `InputFiles`.");
        }

        bool isRateOfRawSamples = settings.Input.Kind == InputKind.Samples && options.SampleRateHz == SampleClock.RateHz;
        if (options.SampleRateHz is not null && settings.Input.Kind != InputKind.Strain && !isRateOfRawSamples)
        {
            throw new InputException(
                "`SampleRateHz` applies only to strain in `InputFiles`, as text or as a NumPy .npy file. "
                    + $"Raw float32 is a filtered stream at {SampleClock.RateHz} Hz, and the emulator has its own rate.");
        }

        if (options.FrameWait != RunOptions.DefaultFrameWait && !settings.Input.Follows)
        {
            throw new InputException("`FrameWait` needs `Follow`.");
        }

        if ((settings.Input.Injections.Length > 0 || settings.Frames is not null) && !settings.HasStrain)
        {
            throw new InputException(
                "`Injections` and `FramesFolder` apply only to strain. Give strain files with `InputFiles`, "
                    + $"or emulate it: set {StrainKeys.EmulatorKindKey} to strain, as `Configuration` o4 does.");
        }
    }

    private static string[] Folders(string[] paths) =>
        Array.Find(paths, path => path == TextFile.StandardInput || File.Exists(path)) is { } file
            ? throw new InputException($"`Follow` needs folders in which frames appear, and {file} is none.")
            : Array.ConvertAll(paths, Path.TrimEndingDirectorySeparator);

    /// <summary>
    /// A folder stands for its frames. Those that a resumed run already has stay first, so that new ones extend it.
    /// </summary>
    private static string[] WithFoldersListed(string[] paths, IReadOnlyList<string> known)
    {
        if (!paths.Any(Directory.Exists))
        {
            return paths;
        }

        string[] files = [.. paths.SelectMany(path => Directory.Exists(path) ? FramesIn(path) : [path])];
        return [.. known.Intersect(files).Union(files)];
    }

    private static IEnumerable<string> FramesIn(string folder) => StrainFolder.FilesIn(folder) is { Count: > 0 } files
        ? files.Order(StringComparer.Ordinal)
        : throw new InputException(
            $"The folder {folder} holds no frames ({StrainFolder.Patterns}). To wait for them, add `Follow`.");

    private static void ThrowIfContradictory(RunOptions options)
    {
        if (options.Source is not null && options.InputFiles.Count > 0)
        {
            throw new InputException("Give `InputFiles` or a source of your own, not both.");
        }

        Limits.CheckDefined(nameof(options.Masks), options.Masks.GetValueOrDefault());
        Limits.SampleRateHz.Check(nameof(options.SampleRateHz), options.SampleRateHz);
        Limits.FrameWaitSeconds.Check(nameof(options.FrameWait), options.FrameWait.TotalSeconds);
        if (options is { Follow: true, InputFiles: [] } && !new RunFolder(options.Folder).HoldsRun)
        {
            throw new InputException("`Follow` needs the folder in which the frames appear. Give it with `InputFiles`.");
        }

        if (options is { Follow: true, SampleRateHz: not null })
        {
            throw new InputException("Frames have their own rate. Leave `SampleRateHz` out with `Follow`.");
        }

        if (options is { Bank: not null } and ({ Template: not null } or { MassesSolar: not null }))
        {
            throw new InputException("Give `Bank`, or one template with `Template` or `MassesSolar`, not both.");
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

    public static string FullPath(string path)
    {
        if (string.IsNullOrEmpty(path))
        {
            throw new InputException(
                "`InputFiles`, `Template`, `Bank`, `Injections` and `FramesFolder` need a path, not an empty text.");
        }

        return Path.GetFullPath(path);
    }
}
