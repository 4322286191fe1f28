using PehStream.Core;
using PehStream.Formats.Frames.Gwf;
using PehStream.Formats.Strain.Plain;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

internal enum ReadPurpose
{
    /// <summary>Only what is used is verified, and samples that are marked as not valid are NaN.</summary>
    Search,

    /// <summary>Every checksum is verified, and samples are as they were stored.</summary>
    Inspection,
}

/// <summary>The samples of one series.</summary>
internal interface ISeriesReader : IDisposable
{
    /// <summary>Reads samples that lie in the series. Reading onwards is fastest.</summary>
    void Read(long offset, Span<double> values);
}

/// <summary>An open file of time series. This is all that differs between the formats.</summary>
internal interface ISeriesFile : IDisposable
{
    /// <summary>Every series, from any headers alone. A frame file gives a piece for each channel in each frame.</summary>
    IEnumerable<StoredSeries> Pieces();

    /// <summary>Opens a piece, or several that were joined, from this or an earlier listing of the file.</summary>
    ISeriesReader Open(StoredSeries series);

    static ISeriesFile Open(string path, ReadPurpose purpose) => InputFiles.FormatOf(path) switch
    {
        InputFormat.Gwf => new GwfFile(path, purpose),
        InputFormat.Hdf5 => new Hdf5SeriesFile(path),
        InputFormat.Text => new PlainFile(path, () => new TextRowReader(path)),
        InputFormat.NumPy => new PlainFile(path, () => new NumPyRowReader(path)),
        _ when InputFiles.IsPipe(path) =>
            throw new InputException($"{TextFile.Describe(path)} is empty, a broken link or a pipe. Strain needs a whole file."),
        _ when InputFiles.IsNamedAsStrain(path) =>
            throw new InputException(
                $"{path} is damaged at byte 0: it does not begin as GWF, HDF5 or NumPy does. Fetch it again."),
        _ => throw new InputException($"{path} is not a strain file, which is GWF, HDF5, text or NumPy. Check the path."),
    };
}
