using PureHDF;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Strain;

/// <summary>The datasets of evenly spaced samples in an HDF5 file, as GWOSC, GWpy and PyCBC write them.</summary>
internal sealed class Hdf5SeriesFile(string path) : ISeriesFile
{
    private const string DetectorPath = "meta/Detector";

    /// <summary>The depth of groups is limited, as links can form a loop.</summary>
    private const int MaxGroupDepth = 4;

    private static readonly string[] StartNames = ["Xstart", "x0", "start_time"];
    private static readonly string[] StepNames = ["Xspacing", "dx", "delta_t"];
    private static readonly string[] GwoscMaskPaths = ["quality/simple/DQmask", "quality/injections/Injmask"];

    private readonly NativeFile _file = Hdf5.Guarded(path, () => H5File.OpenRead(path));

    public IEnumerable<StoredSeries> Pieces() => Hdf5.Guarded(path, List);

    public ISeriesReader Open(StoredSeries series) => Hdf5.Guarded(path, () =>
    {
        var dataset = (NativeDataset)_file.Dataset(series.Name);
        StoredSeries now = Describe(series.Name, dataset);
        bool isInPlace = !HasClock(dataset) || series.HasSampleAt(0, now.StartGps, now.RateHz);
        return isInPlace && now.Samples >= series.Samples ? new Hdf5SeriesReader(path, dataset) : throw series.Changed(path);
    });

    public void Dispose() => _file.Dispose();

    private static bool HasClock(NativeDataset dataset) =>
        StartNames.Any(dataset.AttributeExists) && StepNames.Any(dataset.AttributeExists);

    private static IEnumerable<(string Name, NativeDataset Dataset)> DatasetsIn(IH5Group group, string prefix, int depth)
    {
        foreach (IH5Object child in group.Children())
        {
            if (child is NativeDataset dataset)
            {
                yield return (prefix + child.Name, dataset);
            }
            else if (child is IH5Group inner && depth < MaxGroupDepth)
            {
                foreach ((string, NativeDataset) found in DatasetsIn(inner, $"{prefix}{child.Name}/", depth + 1))
                {
                    yield return found;
                }
            }
        }
    }

    private static StoredSeries Describe(string name, NativeDataset dataset)
    {
        double startGps = Hdf5.Number(dataset, StartNames) ?? double.NaN;
        double stepSeconds = Hdf5.Number(dataset, StepNames) ?? double.NaN;
        NumberKind kind = Hdf5.KindOf(dataset) ?? throw new FormatException($"{dataset.Name} does not hold numbers");
        return new StoredSeries(name, startGps, 1 / stepSeconds, (long)dataset.Space.Dimensions[0], kind);
    }

    private List<StoredSeries> List()
    {
        string? detector = _file.LinkExists(DetectorPath) ? _file.Dataset(DetectorPath).Read<string[]>()[0] : null;
        List<StoredSeries> series = [];
        List<StoredSeries> masks = [];
        foreach ((string name, NativeDataset dataset) in DatasetsIn(_file, prefix: "", depth: 0))
        {
            if (GwoscMaskPaths.Contains(name))
            {
                masks.Add(Describe(name, dataset));
            }
            else if (Hdf5.KindOf(dataset) is not null && dataset.Space.Rank == 1 && HasClock(dataset))
            {
                series.Add(Describe(name, dataset) with { Ifo = DetectorNames.OfChannel(detector ?? name, path) });
            }
        }

        // Unless it says otherwise, a mask of GWOSC's has a value for each second of the strain.
        double strainStartGps = series.FirstOrDefault()?.StartGps ?? double.NaN;
        StoredSeries Timed(StoredSeries mask) =>
            double.IsNaN(mask.StartGps + mask.RateHz) ? mask with { StartGps = strainStartGps, RateHz = 1 } : mask;

        return [.. series, .. masks.Select(Timed)];
    }
}
