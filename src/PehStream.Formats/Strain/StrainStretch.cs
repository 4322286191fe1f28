using PehStream.Core.Configuration;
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

    /// <summary>
    /// Every stretch of each detector's strain in a file, in the file's order, from its headers. There is at least one.
    /// </summary>
    /// <param name="path">A GWF, HDF5 or text file.</param>
    /// <param name="channel">What <see cref="ChannelChoice"/> takes. Text has no channels to choose from.</param>
    /// <param name="use">Which of the file's masks apply.</param>
    public static List<StrainStretch> AllIn(string path, string channel, MaskUse use = MaskUse.All)
    {
        using ISeriesFile file = ISeriesFile.Open(path, ReadPurpose.Search);
        List<StoredSeries> all = StoredSeries.Join(file.Pieces());
        List<StoredSeries> chosen = file is TextSeriesFile ? all : new ChannelChoice(path, all).Choose(channel);
        QualityMask[] masks = QualityMask.AllAmong(all, use);
        return chosen.ConvertAll(strain =>
        {
            string origin = all.Count > 1 ? $"{Spelling.Quote(strain.Name)} in {path}" : path;
            var header = StrainHeader.Checked(origin, strain.Ifo, strain.StartGps, strain.RateHz, strain.Samples);
            return new StrainStretch(path, header, strain, Array.FindAll(masks, mask => mask.AppliesTo(strain)))
            {
                IsGuessed = ChannelChoice.IsGuess(strain, channel),
            };
        });
    }

    public IStrainFile Open() => new MaskedStrainFile(Path, Header, Strain, Masks);

    public bool Equals(StrainStretch? other) => (Path, Series, Header) == (other?.Path, other?.Series, other?.Header);

    public override int GetHashCode() => HashCode.Combine(Path, Series, Header);
}
