using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Configuration;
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

        string[] terms = TermsOf(channel, all);
        HashSet<StoredSeries> matches = [.. terms.Length == 0 ? StrainAmong(all) : terms.SelectMany(Matching)];
        List<StoredSeries> chosen = all.FindAll(matches.Contains);
        if (chosen.Count == 0)
        {
            string wanted = terms.Length == 0 ? "that is plainly strain" : Spelling.Quote(channel);
            throw new InputException($"{path} has no channel {wanted}. It holds {Listed(all)}. {RemedyFor(terms)}");
        }

        if (chosen.GroupBy(series => series.Ifo).FirstOrDefault(IsAmbiguous) is { } several)
        {
            throw new InputException($"{path} holds several channels: {Listed(several)}. Pick one with `Channel`.");
        }

        return chosen;
    }

    /// <summary>The first part of a choice that none of the series answers to, which is likely misspelt.</summary>
    public static string? UnusedTerm(string channel, List<StoredSeries> chosen) => Array.Find(
        TermsOf(channel, chosen),
        term => !chosen.Exists(series => IsCalled(series, term) || IsWithin(series, term) || EndsIn(series, term)));

    /// <summary>Whether a detector's channel was taken only for want of another: its name and the user do not say so.</summary>
    public static bool IsGuess(StoredSeries chosen, string channel) =>
        chosen.Channel.Contains(':', StringComparison.Ordinal)
        && !IsNamedAsStrain(chosen)
        && !TermsOf(channel, [chosen]).Any(term => IsCalled(chosen, term) || EndsIn(chosen, term));

    private static string[] TermsOf(string channel, List<StoredSeries> series) => series.Exists(each => each.Channel == channel)
        ? [channel]
        : channel.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static bool IsCalled(StoredSeries series, string term) =>
        series.Name == term.TrimStart('/') || series.Channel == term.TrimStart('/');

    /// <summary>The term is the series' detector, or its group in an HDF5 file.</summary>
    private static bool IsWithin(StoredSeries series, string term)
    {
        string name = term.TrimStart('/');
        return series.Ifo == name
            || series.Name.StartsWith(name + ":", StringComparison.Ordinal)
            || series.Name.StartsWith(name + "/", StringComparison.Ordinal);
    }

    private static bool EndsIn(StoredSeries series, string term) => series.Channel.EndsWith(":" + term, StringComparison.Ordinal);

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
        bool hasReal = byDetector.Any(likeliest => likeliest[0].Kind == NumberKind.Real);
        bool CountsWithoutName(List<StoredSeries> likeliest) =>
            hasNamedStrain ? CouldBeStrain(likeliest) : !hasReal || likeliest[0].Kind == NumberKind.Real;

        return byDetector
            .Where(likeliest => IsNamedAsStrain(likeliest[0]) || CountsWithoutName(likeliest))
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

    private string RemedyFor(string[] terms)
    {
        IEnumerable<string?> asked = terms.Select(DetectorNames.In).OfType<string>();
        bool asksForOthers = asked.Except(all.Select(each => each.Ifo)).Any();
        return !asksForOthers || all.TrueForAll(each => each.Ifo is null)
            ? "Pick one with `Channel`."
            : "Give `Channel` a name without its detector, which suits every file, and pick detectors with "
                + $"{NetworkKeys.Detectors}.";
    }

    private IEnumerable<StoredSeries> Matching(string term)
    {
        if (all.FindAll(series => IsCalled(series, term)) is { Count: > 0 } named)
        {
            return named;
        }

        List<StoredSeries> within = all.FindAll(series => IsWithin(series, term));
        return within.Count > 0 ? StrainAmong(within) : all.Where(series => EndsIn(series, term));
    }
}
