using PehStream.Core;
using PehStream.Formats.Text;
using PureHDF;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Strain;

/// <summary>A dataset of evenly spaced samples, as GWOSC, GWpy and PyCBC write it, with its path within the file.</summary>
internal sealed record Hdf5Series(string Path, NativeDataset Dataset)
{
    /// <summary>The depth of groups is limited, as links can form a loop.</summary>
    private const int MaxGroupDepth = 4;

    private const int MaxSeriesInMessage = 12;

    private static readonly string[] StartNames = ["Xstart", "x0", "start_time"];
    private static readonly string[] StepNames = ["Xspacing", "dx", "delta_t"];

    /// <summary>
    /// The series of one channel, of which there is at least one. Without a name, it is the file's only channel.
    /// </summary>
    public static List<Hdf5Series> OfChannel(NativeFile file, string filePath, string channel)
    {
        List<Hdf5Series> all = [.. InGroup(file, prefix: "", depth: 0)];
        if (all.Count == 0)
        {
            throw new InputException(
                $"{filePath} holds no strain: no series in it has a start and a spacing, as in GWOSC, GWpy and PyCBC files.");
        }

        string names = string.Join(", ", all.Take(MaxSeriesInMessage).Select(series => series.Path));
        List<Hdf5Series> chosen = all.FindAll(series => series.IsOf(channel));
        if (chosen.Count == 0)
        {
            throw new InputException($"{filePath} has no channel {Spelling.Quote(channel)}. It holds {names}.");
        }

        if (chosen.DistinctBy(series => series.PathWithoutStart()).Count() > 1)
        {
            throw new InputException($"{filePath} holds several channels: {names}. Pick one with `Channel`.");
        }

        return chosen;
    }

    public double ReadStartGps() => Hdf5.Number(Dataset, StartNames) ?? double.NaN;

    public double ReadStepSeconds() => Hdf5.Number(Dataset, StepNames) ?? double.NaN;

    private static IEnumerable<Hdf5Series> InGroup(IH5Group group, string prefix, int depth)
    {
        foreach (IH5Object child in group.Children())
        {
            if (child is NativeDataset dataset && IsSeries(dataset))
            {
                yield return new Hdf5Series(prefix + child.Name, dataset);
            }
            else if (child is IH5Group inner && depth < MaxGroupDepth)
            {
                foreach (Hdf5Series series in InGroup(inner, $"{prefix}{child.Name}/", depth + 1))
                {
                    yield return series;
                }
            }
        }
    }

    private static bool IsSeries(NativeDataset dataset) =>
        Hdf5.HoldsReals(dataset)
        && dataset.Space.Rank == 1
        && StartNames.Any(dataset.AttributeExists)
        && StepNames.Any(dataset.AttributeExists);

    /// <summary>A channel may be named in full, or by its detector alone.</summary>
    private bool IsOf(string channel) =>
        channel.Length == 0
        || Path == channel.TrimStart('/')
        || Path.StartsWith(channel + ":", StringComparison.Ordinal)
        || Path.StartsWith(channel + "/", StringComparison.Ordinal);

    /// <summary>PyCBC keeps each stretch of a detector in a series of its own, named for its start: H1/1126259446.</summary>
    private string PathWithoutStart()
    {
        int slash = Path.LastIndexOf('/');
        bool endsInStart = slash > 0 && Numbers.Parse(Path.AsSpan(slash + 1)) is not null;
        return endsInStart ? Path[..slash] : Path;
    }
}
