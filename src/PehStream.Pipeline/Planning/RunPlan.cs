using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Formats.Runs;
using PehStream.Formats.Strain;
using PehStream.Pipeline.Shares;

namespace PehStream.Pipeline.Planning;

/// <summary>Settles what a run will do, new or resumed, before anything is written.</summary>
/// <param name="Folder">Where the run is kept.</param>
/// <param name="Description">What will be run.</param>
/// <param name="IsResumed">Whether the folder already holds it.</param>
internal sealed record RunPlan(RunFolder Folder, RunDescription Description, bool IsResumed)
{
    public Settings Settings => Description.Settings;

    /// <summary>The input files that a resumed run did not have before.</summary>
    public IReadOnlyList<string> AddedFiles { get; private init; } = [];

    /// <summary>The templates that the run stores, if it has a bank.</summary>
    public IReadOnlyList<BankRow> Bank { get; private init; } = [];

    public static RunPlan For(RunOptions options, CancellationToken stop = default)
    {
        RequestedShare.ThrowIfIndivisible(options);
        var folder = new RunFolder(options.Folder);
        if (!folder.HoldsRun)
        {
            return ForNew(folder, options, stop);
        }

        if (!options.Resume)
        {
            return options.Shard is null ? throw HoldsRun(folder) : ForRepeatedShare(folder, options, stop);
        }

        RunDescription stored = folder.ReadDescription();
        Settings settings = RunSettings.ForResumed(stored, options);
        if (stored.Settings.Input is { Kind: InputKind.Strain, Follows: false, FileDigests: [] })
        {
            options.OnNotice?.Invoke(
                "This run was stored without digests of its strain and template, so they cannot be checked. "
                    + "They are taken to be unchanged, and are checked from now on.");
        }

        return new RunPlan(folder, stored with { Settings = settings }, IsResumed: true)
        {
            AddedFiles = [.. settings.Input.Files.Skip(stored.Settings.Input.Files.Count)],
            Bank = RunBank.ForResumed(folder, settings.Input),
        };
    }

    public static InputException HoldsRun(RunFolder folder) =>
        new($"'{folder.Path}' already holds a run. Add `Resume` to carry it on, or choose another `Folder`.");

    private static RunPlan ForNew(RunFolder folder, RunOptions options, CancellationToken stop)
    {
        Settings fresh = RunSettings.ForNew(options);
        BankRow[] bank = RunBank.ForNew(fresh, options, stop);
        if (bank.Length > 0)
        {
            fresh = fresh with { Input = fresh.Input with { BankDigest = BankFile.Digest(bank), Templates = bank.Length } };
        }

        int format = options.NewFormatVersion ?? RunFormats.ForNew(fresh);
        var description = RunDescription.New(format, GaussianNoise.GeneratorName, fresh, options.Time);
        return new RunPlan(folder, description, IsResumed: false) { Bank = bank };
    }

    /// <summary>A requeued task repeats its command, which carries a share on if it would begin the very same one.</summary>
    private static RunPlan ForRepeatedShare(RunFolder folder, RunOptions options, CancellationToken stop)
    {
        RunDescription stored = folder.ReadDescription();
        if (RequestedShare.Conflict(stored.Settings, stored.Settings, options) is { } conflict)
        {
            throw new InputException($"'{folder.Path}' is taken: {conflict}. Each shard needs a `Folder` of its own.");
        }

        RunDescription asked = ForNew(folder, options, stop).Description;
        if (new SearchIdentity(stored).DifferenceFrom(new SearchIdentity(asked)) is { } difference)
        {
            throw new InputException(
                $"'{folder.Path}' holds shard {stored.Settings.Share} {difference}. "
                    + "Repeat the command that began it, or choose another `Folder`.");
        }

        return new RunPlan(folder, stored with { Settings = asked.Settings }, IsResumed: true)
        {
            Bank = RunBank.ForResumed(folder, stored.Settings.Input),
        };
    }
}
