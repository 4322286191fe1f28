using PehStream.Formats.Frames;

namespace PehStream.Formats.Strain;

/// <summary>A channel whose bits say when the strain beside it can be used: a state vector, or one of GWOSC's masks.</summary>
/// <param name="Stretches">In order of time.</param>
/// <param name="IsGood">Judges one sample.</param>
internal sealed record QualityMask(StoredSeries[] Stretches, Func<long, bool> IsGood)
{
    /// <summary>The DATA, CBC_CAT1 and CBC_CAT2 bits. Searches for mergers leave out any second that fails one of them.</summary>
    private const long RequiredQuality = 0b111;

    /// <summary>Every no-injection bit but that for continuous waves, which run for months and look like no merger.</summary>
    private const long NoTransientInjection = 0b10111;

    /// <summary>By the ends of their names, since what comes before differs between releases.</summary>
    private static readonly (string Ending, Func<long, bool> IsGood)[] Rules =
    [
        ("DQMASK", bits => (bits & RequiredQuality) == RequiredQuality),
        ("INJMASK", bits => (bits & NoTransientInjection) == NoTransientInjection),
        ("CALIB_STATE_VECTOR", StateVector.IsGood),
        ("ANALYSIS_STATE_VECTOR", StateVector.IsGood),
    ];

    public static bool IsMask(string name) => RuleFor(name) is not null;

    public static QualityMask[] AllAmong(IEnumerable<StoredSeries> series) =>
    [
        .. series.Where(each => IsMask(each.Name))
            .GroupBy(each => each.Name)
            .Select(channel => new QualityMask([.. channel.OrderBy(each => each.StartGps)], RuleFor(channel.Key)!)),
    ];

    /// <summary>A mask that names no detector is the whole file's.</summary>
    public bool AppliesTo(StoredSeries strain) =>
        strain.Name != Stretches[0].Name && (Stretches[0].Ifo is null || Stretches[0].Ifo == strain.Ifo);

    private static Func<long, bool>? RuleFor(string name)
    {
        // Recalibrated channels carry their version, as in DCS-CALIB_STATE_VECTOR_C01.
        ReadOnlySpan<char> stem = name is [.., '_', 'C', >= '0' and <= '9', >= '0' and <= '9'] ? name.AsSpan(..^4) : name;
        foreach ((string ending, Func<long, bool> isGood) in Rules)
        {
            if (stem.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            {
                return isGood;
            }
        }

        return null;
    }
}
