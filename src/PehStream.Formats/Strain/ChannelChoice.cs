using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

/// <summary>Picks one channel for each detector among the series of a file.</summary>
internal sealed partial class ChannelChoice(string path, List<StoredSeries> all)
{
    private const int MaxChannelsInMessage = 12;

    /// <summary>From the surest sign that a channel is strain to the weakest. The first that any channel shows decides.</summary>
    private static readonly Predicate<StoredSeries>[] Signs =
    [
        series => StrainName().IsMatch(series.Channel),
        IsNamedAsStrain,
        series => series.Kind == NumberKind.Real,
        _ => true,
    ];

    /// <summary>The series of the chosen channels, in the order of the file. There is at least one.</summary>
    /// <param name="channel">
    /// A full name, a detector, a name without its detector, or several of those with commas between them, of which the file
    /// needs only one. If it is empty, each detector's strain is found by its name, or by being the only channel.
    /// </param>
    public List<StoredSeries> Choose(string channel)
    {
        if (all.Count == 0)
        {
            throw new InputException(
                $"{path} holds no strain: no series in it has a start and a spacing, as in GWOSC, GWpy and PyCBC files.");
        }

        string[] terms = all.Exists(series => series.Channel == channel)
            ? [channel]
            : channel.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        HashSet<StoredSeries> matches = [.. terms.Length == 0 ? StrainAmong(all) : terms.SelectMany(Matching)];
        List<StoredSeries> chosen = all.FindAll(matches.Contains);
        if (chosen.Count == 0)
        {
            string wanted = terms.Length == 0 ? "that is plainly strain" : Spelling.Quote(channel);
            throw new InputException($"{path} has no channel {wanted}. It holds {Listed(all)}. Pick one with `Channel`.");
        }

        if (chosen.GroupBy(series => series.Ifo).FirstOrDefault(IsAmbiguous) is { } several)
        {
            throw new InputException($"{path} holds several channels: {Listed(several)}. Pick one with `Channel`.");
        }

        return chosen;
    }

    /// <summary>LIGO's and GWOSC's names end in STRAIN. Virgo's are h_16384Hz and Hrec_hoft_16384Hz.</summary>
    [GeneratedRegex(@"STRAIN$|:(h|Hrec_hoft)_\d+Hz$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StrainName();

    /// <summary>This also takes in a cleaned or recalibrated version, such as DCS-CALIB_STRAIN_CLEAN_C01.</summary>
    private static bool IsNamedAsStrain(StoredSeries series) =>
        series.Channel.Contains("STRAIN", StringComparison.OrdinalIgnoreCase) || StrainName().IsMatch(series.Channel);

    private static bool IsAmbiguous(IEnumerable<StoredSeries> ofDetector) =>
        ofDetector.DistinctBy(series => series.Channel).Skip(1).Any();

    private static IEnumerable<StoredSeries> StrainAmong(List<StoredSeries> series)
    {
        IEnumerable<StoredSeries> candidates = series.Where(each => !QualityMask.IsMask(each.Name));
        List<StoredSeries>[] byDetector = [.. candidates.GroupBy(each => each.Ifo).Select(each => Likeliest([.. each]))];

        // Beside named strain, a channel without such a name counts only if it could be another detector's.
        bool hasNamedStrain = byDetector.Any(likeliest => IsNamedAsStrain(likeliest[0]));
        return byDetector
            .Where(likeliest => !hasNamedStrain || IsNamedAsStrain(likeliest[0]) || CouldBeStrain(likeliest))
            .SelectMany(likeliest => likeliest);
    }

    private static List<StoredSeries> Likeliest(List<StoredSeries> ofDetector)
    {
        Predicate<StoredSeries> sign = Signs.First(ofDetector.Exists);
        return ofDetector.FindAll(sign);
    }

    private static bool CouldBeStrain(List<StoredSeries> likeliest) =>
        likeliest[0] is { Ifo: not null, Kind: NumberKind.Real, RateHz: >= SampleClock.RateHz } && !IsAmbiguous(likeliest);

    private static string Listed(IEnumerable<StoredSeries> series)
    {
        string[] channels = [.. series.Select(each => each.Channel).Distinct()];
        string first = string.Join(", ", channels.Take(MaxChannelsInMessage).Select(Spelling.Quote));
        return channels.Length > MaxChannelsInMessage ? $"{first} and {channels.Length - MaxChannelsInMessage} more" : first;
    }

    private IEnumerable<StoredSeries> Matching(string term)
    {
        string name = term.TrimStart('/');
        List<StoredSeries> named = all.FindAll(series => series.Name == name || series.Channel == name);
        if (named.Count > 0)
        {
            return named;
        }

        List<StoredSeries> within = all.FindAll(series => series.Ifo == name
            || series.Name.StartsWith(name + ":", StringComparison.Ordinal)
            || series.Name.StartsWith(name + "/", StringComparison.Ordinal));
        return within.Count > 0
            ? StrainAmong(within)
            : all.Where(series => series.Channel.EndsWith(":" + name, StringComparison.Ordinal));
    }
}
