using System.Text.RegularExpressions;
using PehStream.Core.Configuration;
using PehStream.Formats.Frames;

namespace PehStream.Formats.Strain;

/// <summary>Why a mask says that strain cannot be used.</summary>
internal enum MaskFlag
{
    Quality,
    Injection,
}

/// <summary>A channel whose bits say when the strain beside it can be used: a state vector, or one of GWOSC's masks.</summary>
/// <param name="Stretches">In order of time.</param>
/// <param name="FlagOf">Judges one sample, and gives null for a good one.</param>
internal sealed partial record QualityMask(StoredSeries[] Stretches, Func<long, MaskFlag?> FlagOf)
{
    /// <summary>The DATA, CBC_CAT1 and CBC_CAT2 bits. Searches for mergers leave out any second that fails one of them.</summary>
    private const long RequiredQuality = 0b111;

    /// <summary>Every no-injection bit but that for continuous waves, which run for months and look like no merger.</summary>
    private const long NoTransientInjection = 0b10111;

    public static bool IsMask(string name) => MaskName().IsMatch(name);

    public static QualityMask[] AllAmong(IEnumerable<StoredSeries> series, MaskUse use)
    {
        QualityMask? MaskOf(IGrouping<string, StoredSeries> channel) =>
            RuleFor(channel.Key, use) is { } flagOf ? new([.. channel.OrderBy(each => each.StartGps)], flagOf) : null;

        // The first mask to take strain away is the one that is reported, and an injection is the greater news.
        IEnumerable<StoredSeries> ordered = series.OrderBy(each => KindOf(each.Name) != "INJMASK");
        return [.. ordered.GroupBy(each => each.Name).Select(MaskOf).OfType<QualityMask>()];
    }

    /// <summary>A mask that names no detector is the whole file's.</summary>
    public bool AppliesTo(StoredSeries strain) =>
        strain.Name != Stretches[0].Name && (Stretches[0].Ifo is null || Stretches[0].Ifo == strain.Ifo);

    private static string KindOf(string name) => MaskName().Match(name).Groups["kind"].Value.ToUpperInvariant();

    private static Func<long, MaskFlag?>? RuleFor(string name, MaskUse use) => (KindOf(name), use) switch
    {
        ("DQMASK", not MaskUse.None) => bits => (bits & RequiredQuality) == RequiredQuality ? null : MaskFlag.Quality,
        ("INJMASK", MaskUse.All) => bits => (bits & NoTransientInjection) == NoTransientInjection ? null : MaskFlag.Injection,
        ("STATE_VECTOR", MaskUse.All) => bits => QualityOfState(bits) ?? InjectionOfState(bits),
        ("STATE_VECTOR", MaskUse.Quality) => QualityOfState,
        _ => null,
    };

    private static MaskFlag? QualityOfState(long bits) => StateVector.IsObserving(bits) ? null : MaskFlag.Quality;

    private static MaskFlag? InjectionOfState(long bits) => StateVector.FlagsInjection(bits) ? MaskFlag.Injection : null;

    /// <summary>
    /// By the end of the name, since what comes before differs between releases. A recalibrated channel adds its version, as in
    /// DCS-CALIB_STATE_VECTOR_C01, and one of the analysis-ready frames adds _AR.
    /// </summary>
    [GeneratedRegex(
        @"((?<kind>DQMASK|INJMASK)|(CALIB|ANALYSIS)_(?<kind>STATE_VECTOR))(_C[0-9]{2})?(_AR)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MaskName();
}
