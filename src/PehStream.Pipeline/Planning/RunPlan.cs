using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Formats.Runs;
using PehStream.Formats.Strain;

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
        var folder = new RunFolder(options.Folder);
        if (!folder.HoldsRun)
        {
            Settings fresh = RunSettings.ForNew(options);
            BankRow[] bank = RunBank.ForNew(fresh, options.OnNotice, stop);
            if (bank.Length > 0)
            {
                fresh = fresh with { Input = fresh.Input with { BankDigest = BankFile.Digest(bank), Templates = bank.Length } };
            }


            int format = options.NewFormatVersion ?? RunFormats.ForNew(fresh);
            var description = RunDescription.New(format, GaussianNoise.GeneratorName, fresh, options.Time);
            return new RunPlan(folder, description, IsResumed: false) { Bank = bank };
        }

        if (!options.Resume)
        {
            throw HoldsRun(folder);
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
}
