namespace PehStream.Formats.Strain;

/// <summary>A stretch of strain in a file of any format, with NaN wherever one of its masks says so.</summary>
internal sealed class MaskedStrainFile : IStrainFile
{
    private readonly ISeriesFile _file;
    private readonly FlagNotices? _flags;
    private StrainStretch _stretch;
    private ISeriesReader _strain;
    private MaskReader[] _masks;

    public MaskedStrainFile(StrainStretch stretch, FlagNotices? flags = null)
    {
        _stretch = stretch;
        _flags = flags;
        _file = ISeriesFile.Open(stretch.Path, ReadPurpose.Search);
        try
        {
            _strain = _file.Open(stretch.Strain);
        }
        catch
        {
            _file.Dispose();
            throw;
        }

        _masks = OpenMasks();
    }

    public StrainHeader Header => _stretch.Header;

    /// <summary>Goes on to a stretch if it is in this file, which spares text being read again from its start.</summary>
    public bool TryMoveTo(StrainStretch stretch)
    {
        if (stretch == _stretch)
        {
            return true;
        }

        if (stretch.Path != _stretch.Path)
        {
            return false;
        }

        ISeriesReader strain = _file.Open(stretch.Strain);
        CloseReaders();
        _stretch = stretch;
        _strain = strain;
        _masks = OpenMasks();
        return true;
    }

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
        CloseReaders();
        _file.Dispose();
    }

    private MaskReader[] OpenMasks() => Array.ConvertAll(_stretch.Masks, mask => new MaskReader(_file, mask, Header, _flags));

    private void CloseReaders()
    {
        Array.ForEach(_masks, mask => mask.Dispose());
        _strain.Dispose();
    }
}
