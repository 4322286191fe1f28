using PehStream.Core.Configuration;
using PehStream.Formats.Strain.Plain;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

/// <summary>One detector's strain in one file, over a time without a hole.</summary>
/// <param name="Path">The file.</param>
/// <param name="Header">Its detector, start, rate and length.</param>
/// <param name="Strain">Where its samples are. Keeping this spares a file of many stretches a listing for each.</param>
/// <param name="Masks">The quality masks that apply to it.</param>
internal sealed record StrainStretch(string Path, StrainHeader Header, StoredSeries Strain, QualityMask[] Masks)
{
    /// <summary>The channel's full name, or the path of its dataset.</summary>
    public string Series => Strain.Name;

    /// <summary>Whether nothing but the lack of another channel says that this is strain.</summary>
    public bool IsGuessed { get; private init; }

    public StartSource StartSource { get; private init; }

    /// <summary>The file's first time as it counts it, or 0 if it has no times.</summary>
    public double FirstTimeInFile { get; private init; }

    /// <summary>
    /// Every stretch of each detector's strain in a file, in the file's order. There is at least one.
    /// </summary>
    /// <param name="path">A GWF, HDF5, text or NumPy file.</param>
    /// <param name="channel">What <see cref="ChannelChoice"/> takes. A single plain column is taken whatever it says.</param>
    /// <param name="use">Which of the file's masks apply.</param>
    /// <param name="clock">For a file that has none. A rate must agree with the file's own.</param>
    public static List<StrainStretch> AllIn(string path, string channel, MaskUse use = MaskUse.All, GivenClock clock = default)
    {
        using ISeriesFile file = ISeriesFile.Open(path, ReadPurpose.Search);
        List<StoredSeries> all = StoredSeries.Join(file.Pieces());
        bool hasNoChannels = file is PlainFile && all[0].Name == all[^1].Name;
        List<StoredSeries> chosen = hasNoChannels ? all : new ChannelChoice(path, all).Choose(channel);
        (List<StoredSeries> placed, StartSource source) = clock.Place(chosen, path);
        QualityMask[] masks = QualityMask.AllAmong(all, use);
        return placed.ConvertAll(strain =>
        {
            string origin = all.Count > 1 && !hasNoChannels ? $"{Spelling.Quote(strain.Name)} in {path}" : path;
            var header = StrainHeader.Checked(origin, strain.Ifo, strain.StartGps, strain.RateHz, strain.Samples);
            return new StrainStretch(path, header, strain, Array.FindAll(masks, mask => mask.AppliesTo(strain)))
            {
                IsGuessed = ChannelChoice.IsGuess(strain, channel),
                StartSource = source,
                FirstTimeInFile = double.IsNaN(chosen[0].StartGps) ? 0 : chosen[0].StartGps,
            };
        });
    }

    /// <summary>Those of one of a run's files.</summary>
    public static List<StrainStretch> AllIn(string path, InputSettings input) =>
        AllIn(path, input.Channel, input.Masks, new GivenClock(input.SampleRateHz, input.StartGps));

    public IStrainFile Open() => new MaskedStrainFile(this);

    public bool Equals(StrainStretch? other) => (Path, Series, Header) == (other?.Path, other?.Series, other?.Header);

    public override int GetHashCode() => HashCode.Combine(Path, Series, Header);
}
