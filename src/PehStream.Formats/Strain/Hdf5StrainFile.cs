using System.Numerics.Tensors;
using PehStream.Core;
using PehStream.Formats.Text;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Strain;

/// <summary>Strain in the HDF5 layout of GWOSC, GWpy or PyCBC.</summary>
internal sealed class Hdf5StrainFile : IStrainFile
{
    private const string QualityPath = "quality/simple/DQmask", DetectorPath = "meta/Detector";

    /// <summary>The DATA, CBC_CAT1 and CBC_CAT2 bits. Searches for mergers leave out any second that fails one of them.</summary>
    private const long RequiredQuality = 0b111;

    private static readonly string[] StartNames = ["Xstart", "x0", "start_time"];
    private static readonly string[] StepNames = ["Xspacing", "dx", "delta_t"];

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
            (_strain, Header, _qualityBySecond, _access) = Hdf5.Guarded(path, () =>
            {
                (string name, NativeDataset strain) = Choose(channel);
                return (strain, ReadHeader(name, strain), ReadQuality(), TwoChunkCache(strain));
            });
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public StrainHeader Header { get; }

    public IReadOnlyList<string> FurtherSeries { get; private set; } = [];

    public void Read(long offset, Span<double> strain)
    {
        var selection = new HyperslabSelection((ulong)offset, (ulong)strain.Length);
        try
        {
            if (_strain.Type.Size == sizeof(double))
            {
                _strain.Read(_access, strain, selection);
            }
            else
            {
                _narrow = _narrow.Length >= strain.Length ? _narrow : new float[strain.Length];
                _strain.Read(_access, _narrow.AsSpan(0, strain.Length), selection);
                TensorPrimitives.ConvertChecked<float, double>(_narrow.AsSpan(0, strain.Length), strain);
            }
        }
        catch (Exception error)
        {
            throw new InputException(
                $"{_path} cannot be read near sample {offset} ({error.Message}).\n{Hdf5.Remedy} Then use `Resume`.", error);
        }

        var wanted = new SampleRange(offset, offset + strain.Length);
        for (long second = offset / Header.RateHz; _qualityBySecond is not null && second * Header.RateHz < wanted.End; second++)
        {
            if (second >= _qualityBySecond.Length || (_qualityBySecond[second] & RequiredQuality) != RequiredQuality)
            {
                SampleRange bad = wanted.Intersect(new SampleRange(second * Header.RateHz, (second + 1) * Header.RateHz));
                strain.Slice((int)(bad.Start - offset), (int)bad.Length).Fill(double.NaN);
            }
        }
    }

    public void Dispose() => _file.Dispose();

    /// <summary>The default cache is too small for a large chunk, which would then be unpacked again for every read.</summary>
    private static H5DatasetAccess TwoChunkCache(NativeDataset strain)
    {
        ulong chunkBytes =
            strain.Layout.Class == H5DataLayoutClass.Chunked ? strain.Layout.Chunks[0] * (ulong)strain.Type.Size : 0;
        return new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(chunkSlotCount: 4, byteCount: (4 * chunkBytes) + 1));
    }

    private static string WithoutStart(string path) =>
        path.LastIndexOf('/') is > 0 and int slash && Numbers.Parse(path.AsSpan(slash + 1)) is not null ? path[..slash] : path;

    private (string Path, NativeDataset Dataset) Choose(string channel)
    {
        (string Path, NativeDataset Dataset)[] series =
        [
            .. Hdf5.Datasets(_file).Where(each =>
                Hdf5.HoldsReals(each.Dataset) && each.Dataset.Space.Rank == 1
                && StartNames.Any(each.Dataset.AttributeExists) && StepNames.Any(each.Dataset.AttributeExists)),
        ];
        string names = string.Join(", ", series.Take(12).Select(each => each.Path));
        bool IsWanted(string path) => channel.Length == 0 || path == channel.TrimStart('/');
        bool IsOfDetector(string path) =>
            path.StartsWith(channel + ":", StringComparison.Ordinal) || path.StartsWith(channel + "/", StringComparison.Ordinal);
        (string Path, NativeDataset Dataset)[] chosen = Array.FindAll(series, each =>
            IsWanted(each.Path) || IsOfDetector(each.Path));
        FurtherSeries = [.. chosen.Skip(1).Select(each => each.Path)];

        // PyCBC keeps each stretch of a detector in a series of its own, named for its start: H1/1126259446.
        return chosen switch
        {
            [var first, ..] when chosen.DistinctBy(each => WithoutStart(each.Path)).Count() == 1 => first,
            _ when series.Length == 0 => throw new InputException(
                $"{_path} holds no strain: no series in it has a start and a spacing, as in GWOSC, GWpy and PyCBC files."),
            [] => throw new InputException($"{_path} has no channel {Spelling.Quote(channel)}. It holds {names}."),
            _ => throw new InputException($"{_path} holds several channels: {names}. Pick one with `Channel`."),
        };
    }

    private StrainHeader ReadHeader(string name, NativeDataset strain)
    {
        // Channels and, by convention, file names start with the detector: H1:GDS-CALIB_STRAIN, H-H1_GWOSC.
        string? ifo = _file.LinkExists(DetectorPath) ? _file.Dataset(DetectorPath).Read<string[]>()[0] : name;
        return StrainHeader.Checked(
            _path,
            DetectorNames.In(ifo) ?? DetectorNames.In(Path.GetFileName(_path)),
            Hdf5.Number(strain, StartNames) ?? double.NaN,
            1 / Hdf5.Number(strain, StepNames) ?? double.NaN,
            (long)strain.Space.Dimensions[0]);
    }

    private long[]? ReadQuality() => _file.LinkExists(QualityPath) ? Hdf5.Integers(_file.Dataset(QualityPath)) : null;
}
