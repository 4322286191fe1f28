namespace PehStream.Formats.Strain;

/// <summary>A stretch of strain in a file of any format, with NaN wherever one of its masks says so.</summary>
internal sealed class MaskedStrainFile : IStrainFile
{
    private readonly ISeriesFile _file;
    private readonly ISeriesReader _strain;
    private readonly MaskReader[] _masks;

    public MaskedStrainFile(string path, StrainHeader header, StoredSeries strain, QualityMask[] masks)
    {
        Header = header;
        _file = ISeriesFile.Open(path, ReadPurpose.Search);
        try
        {
            _strain = _file.Open(strain);
        }
        catch
        {
            _file.Dispose();
            throw;
        }

        _masks = Array.ConvertAll(masks, mask => new MaskReader(_file, mask, header));
    }

    public StrainHeader Header { get; }

    public void Read(long offset, Span<double> strain)
    {
        _strain.Read(offset, strain);
        foreach (MaskReader mask in _masks)
        {
            mask.Blank(offset, strain);
        }
    }

    public void Dispose()
    {
        Array.ForEach(_masks, mask => mask.Dispose());
        _strain.Dispose();
        _file.Dispose();
    }
}
