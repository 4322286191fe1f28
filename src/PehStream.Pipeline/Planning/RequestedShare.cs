using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;
using PehStream.Inference.Ensembles;

namespace PehStream.Pipeline.Planning;

/// <summary>Works out which share of a search a run's options ask for, and refuses a search that cannot be divided.</summary>
internal static class RequestedShare
{
    /// <summary>Null for a whole search.</summary>
    public static Shard? ShardOf(RunOptions options) => options.Shard is not var (index, count)
        ? null
        : Shard.Parse($"{index}/{count}") ?? throw new InputException($"`Shard` must be {Shard.Expected}, not {index}/{count}.");

    /// <summary>What can be told before any input is opened or waited for.</summary>
    public static void ThrowIfIndivisible(RunOptions options)
    {
        string? obstacle = options switch
        {
            { Shard: null } => null,
            { Follow: true } => "`Follow`, whose frames have no end to divide. Search the frames once they are all there",
            { Source: not null } => "a source of your own, which can only be read from its start. Write it to a file",
            { FramesFolder: not null } => "`FramesFolder`, as frames are one stream. Write them in a run of their own",
            _ when options.InputFiles.Any(InputFiles.IsPipe) =>
                "standard input, a pipe or an empty file, whose length is not known. Give `InputFiles` files that hold the data",
            _ => null,
        };
        if (obstacle is not null)
        {
            throw new InputException($"`Shard` does not go with {obstacle}.");
        }
    }

    public static TimeShare? ForNew(Settings settings, RequestedSettings requested, RunOptions options)
    {
        if (ShardOf(options) is not { } shard)
        {
            return null;
        }

        bool startsNow = requested.All.FindLast(each => each.Key == SettingKeys.StartGps) is { Value: SettingsResolver.Now };
        if (startsNow && settings.Input.Kind != InputKind.Strain)
        {
            throw new InputException(
                $"`Shard` does not go with {SettingKeys.StartGps} = \"{SettingsResolver.Now}\", as each shard would have "
                    + "another start. Give `StartGps` a number.");
        }

        long wholeSamples = Math.Min(settings.DurationSamples ?? long.MaxValue, InputSamples(settings));
        return wholeSamples < long.MaxValue
            ? TimeShare.Of(shard.Index, shard.Count, wholeSamples)
            : throw new InputException("`Shard` needs a search with an end, to divide its time. Give a `duration`.");
    }

    /// <summary>Why a stored run cannot go on as it is asked to, or null if it can.</summary>
    public static string? Conflict(Settings stored, Settings asked, RunOptions options)
    {
        TimeShare? share = stored.Share;
        if (ShardOf(options) is { } shard && (share is null || shard != new Shard(share.Index, share.Count)))
        {
            return $"it is {(share is null ? "a whole search" : $"shard {share}")}, but `Shard` {shard} was asked for";
        }

        bool isExtended = asked.DurationSamples != stored.DurationSamples || asked.Input.Files.Count != stored.Input.Files.Count;
        return share is not null && isExtended
            ? "another `duration` or more `InputFiles` would move the edges of all shards. A merged run can be extended"
            : null;
    }

    private static long InputSamples(Settings settings) => settings.Input.Kind switch
    {
        InputKind.Strain => StrainSamples(settings),
        InputKind.Samples => SampleFiles.ByDetector(settings).Max(files => files.Sum(Float32Samples)),
        _ => long.MaxValue,
    };

    private static long Float32Samples(string path)
    {
        using FileStream file = TextFile.Open(path);
        return file.Length / sizeof(float);
    }

    private static long StrainSamples(Settings settings)
    {
        var recording = Recording.Of(settings.Input);
        double SecondsOf(string ifo)
        {
            using StrainTimeline timeline = recording.TimelineOf(ifo, settings);
            return timeline.EndSeconds;
        }

        return SampleClock.ToSamples(settings.Ifos.Max(SecondsOf));
    }
}
