using System.Numerics.Tensors;
using PehStream.Core;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Strain;

/// <summary>Strain in the HDF5 layout of GWOSC, GWpy or PyCBC.</summary>
internal sealed class Hdf5StrainFile : IStrainFile
{
    private const string QualityPath = "quality/simple/DQmask";
    private const string DetectorPath = "meta/Detector";

    /// <summary>The DATA, CBC_CAT1 and CBC_CAT2 bits. Searches for mergers leave out any second that fails one of them.</summary>
    private const long RequiredQuality = 0b111;

    private const int CachedChunks = 4;

    private readonly string _path;
    private readonly NativeFile _file;
    private readonly NativeDataset _strain;
    private readonly H5DatasetAccess _access;
    private readonly long[]? _qualityBySecond;
    private float[] _narrow = [];

    public Hdf5StrainFile(string path, string channel)
    {
        _path = path;
        _file = Hdf5.Guarded(path, () => H5File.OpenRead(path));
        try
        {
            List<Hdf5Series> series = Hdf5.Guarded(path, () => Hdf5Series.OfChannel(_file, path, channel));
            _strain = series[0].Dataset;
            FurtherSeries = [.. series.Skip(1).Select(each => each.Path)];
            Header = Hdf5.Guarded(path, () => ReadHeader(series[0]));
            _qualityBySecond = Hdf5.Guarded(path, ReadQuality);
            _access = Hdf5.Guarded(path, () => AccessWithChunkCache(_strain));
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public StrainHeader Header { get; }

    public IReadOnlyList<string> FurtherSeries { get; }

    public void Read(long offset, Span<double> strain)
    {
        try
        {
            ReadSamples(offset, strain);
        }
        catch (Exception error)
        {
            throw new InputException(
                $"{_path} cannot be read near sample {offset} ({error.Message}).\n{Hdf5.Remedy} Then use `Resume`.", error);
        }

        if (_qualityBySecond is not null)
        {
            BlankBadSeconds(_qualityBySecond, offset, strain);
        }
    }

    public void Dispose() => _file.Dispose();

    /// <summary>The default cache is too small for a large chunk, which would then be unpacked again for every read.</summary>
    private static H5DatasetAccess AccessWithChunkCache(NativeDataset strain)
    {
        bool isChunked = strain.Layout.Class == H5DataLayoutClass.Chunked;
        ulong chunkBytes = isChunked ? strain.Layout.Chunks[0] * (ulong)strain.Type.Size : 0;
        var cache = new SimpleReadingChunkCache(chunkSlotCount: CachedChunks, byteCount: (CachedChunks * chunkBytes) + 1);
        return new H5DatasetAccess(ChunkCache: cache);
    }

    private void ReadSamples(long offset, Span<double> strain)
    {
        var selection = new HyperslabSelection((ulong)offset, (ulong)strain.Length);
        if (_strain.Type.Size == sizeof(double))
        {
            _strain.Read(_access, strain, selection);
            return;
        }

        if (_narrow.Length < strain.Length)
        {
            _narrow = new float[strain.Length];
        }

        Span<float> narrow = _narrow.AsSpan(0, strain.Length);
        _strain.Read(_access, narrow, selection);
        TensorPrimitives.ConvertChecked<float, double>(narrow, strain);
    }

    private void BlankBadSeconds(long[] qualityBySecond, long offset, Span<double> strain)
    {
        int rateHz = Header.RateHz;
        var wanted = new SampleRange(offset, offset + strain.Length);
        for (long second = offset / rateHz; second * rateHz < wanted.End; second++)
        {
            bool isGood = second < qualityBySecond.Length && (qualityBySecond[second] & RequiredQuality) == RequiredQuality;
            if (!isGood)
            {
                SampleRange bad = wanted.Intersect(new SampleRange(second * rateHz, (second + 1) * rateHz));
                strain.Slice((int)(bad.Start - offset), (int)bad.Length).Fill(double.NaN);
            }
        }
    }

    private StrainHeader ReadHeader(Hdf5Series series)
    {
        // Channels and, by convention, file names start with the detector: H1:GDS-CALIB_STRAIN, H-H1_GWOSC.
        string label = _file.LinkExists(DetectorPath) ? _file.Dataset(DetectorPath).Read<string[]>()[0] : series.Path;
        string? ifo = DetectorNames.In(label) ?? DetectorNames.In(Path.GetFileName(_path));
        double startGps = series.ReadStartGps();
        double rateHz = 1 / series.ReadStepSeconds();
        long samples = (long)series.Dataset.Space.Dimensions[0];
        return StrainHeader.Checked(_path, ifo, startGps, rateHz, samples);
    }

    private long[]? ReadQuality() => _file.LinkExists(QualityPath) ? Hdf5.Integers(_file.Dataset(QualityPath)) : null;
}
