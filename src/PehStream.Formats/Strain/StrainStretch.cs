namespace PehStream.Formats.Strain;

/// <summary>One detector's strain in one file, over a time without a hole.</summary>
/// <param name="Path">The file.</param>
/// <param name="Series">The channel's full name, or the path of its dataset.</param>
/// <param name="Header">Its detector, start, rate and length.</param>
internal sealed record StrainStretch(string Path, string Series, StrainHeader Header)
{
    /// <summary>What the listing found, so that opening each of a file's many stretches does not list it again.</summary>
    private (StoredSeries Strain, QualityMask[] Masks)? Found { get; init; }

    /// <summary>
    /// Every stretch of each detector's strain in a file, in the file's order, from its headers. There is at least one.
    /// </summary>
    /// <param name="path">A GWF, HDF5 or text file.</param>
    /// <param name="channel">What <see cref="ChannelChoice"/> takes. Text has no channels to choose from.</param>
    public static List<StrainStretch> AllIn(string path, string channel)
    {
        using ISeriesFile file = ISeriesFile.Open(path, ReadPurpose.Search);
        List<StoredSeries> all = StoredSeries.Join(file.Pieces());
        List<StoredSeries> chosen = file is TextSeriesFile ? all : new ChannelChoice(path, all).Choose(channel);
        QualityMask[] masks = QualityMask.AllAmong(all);
        return chosen.ConvertAll(strain =>
        {
            var header = StrainHeader.Checked(path, strain.Ifo, strain.StartGps, strain.RateHz, strain.Samples);
            return new StrainStretch(path, strain.Name, header)
            {
                Found = (strain, Array.FindAll(masks, mask => mask.AppliesTo(strain))),
            };
        });
    }

    public IStrainFile Open()
    {
        (StoredSeries strain, QualityMask[] masks) = Found
            ?? AllIn(Path, Series).Find(Equals)?.Found
            ?? throw new InvalidOperationException($"{Path} does not hold this stretch.");
        return new MaskedStrainFile(Path, Header, strain, masks);
    }

    public bool Equals(StrainStretch? other) => (Path, Series, Header) == (other?.Path, other?.Series, other?.Header);

    public override int GetHashCode() => HashCode.Combine(Path, Series, Header);
}
