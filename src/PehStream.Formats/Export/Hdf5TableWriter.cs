using System.Text.Json;
using PehStream.Formats.Feeds;
using PehStream.Formats.Text;
using PureHDF;

namespace PehStream.Formats.Export;

/// <summary>
/// One unchunked compound dataset, named for the table, with the run's description and live time as attributes. HDF5 has
/// no empty cell: a missing id is 0, and a missing number is NaN.
/// </summary>
internal sealed class Hdf5TableWriter(Stream output, TableKind table, bool startsAfterId) : ITableWriter
{
    private const int NameBytes = 33;

    private readonly List<TriggerRow> _triggers = [];
    private readonly List<InjectionRow> _injections = [];
    private readonly List<SegmentRow> _segments = [];
    private readonly Dictionary<string, object> _attributes = new() { ["live_seconds"] = 0.0 };
    private double? _secondsBeforeTable;

    public void Write(object?[] cells)
    {
        long Id(int i) => cells[i] as long? ?? 0;
        double Real(int i) => cells[i] as double? ?? double.NaN;
        string Text(int i) => cells[i] as string ?? "";
        switch (table)
        {
            case TableKind.Injections:
                _injections.Add(new(Id(0), Real(1), Text(2), Real(3), Real(4), Real(5), Real(6), Real(7)));
                break;
            case TableKind.Segments:
                _segments.Add(new(Real(0), Real(1), Text(2)));
                break;
            default:
                _triggers.Add(new(Id(0), Real(1), Real(2), Real(3), Text(4), Real(5), Real(6), Real(7), cells[8] is true, Id(9)));
                break;
        }
    }

    public void Write(FeedMessage mark)
    {
        if (mark is FeedMessage.Run run)
        {
            _attributes["run"] = run.Description.ToJson().ToJsonString();
        }
        else if (mark is FeedMessage.LiveMark live)
        {
            // A mark counts from the start of the run, and a table that starts after an id does not.
            _secondsBeforeTable ??= live.LiveSeconds - live.Segments.Sum(segment => segment.Seconds);
            _attributes["live_seconds"] = live.LiveSeconds - (startsAfterId ? _secondsBeforeTable.Value : 0);
        }
    }

    public void Flush()
    {
        // The dataset's length comes before its rows, so nothing can be written until the end.
    }

    public void Complete()
    {
        object rows = table switch
        {
            TableKind.Injections => _injections.ToArray(),
            TableKind.Segments => _segments.ToArray(),
            _ => _triggers.ToArray(),
        };
        var file = new H5File { [Names.Of(table)] = new H5Dataset(rows) { Attributes = _attributes } };
        using var seekable = new MemoryStream();
        file.Write(seekable, new H5WriteOptions(
            PreferCompactDatasetLayout: false,
            IncludeStructProperties: true,
            PropertyNameMapper: property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name),
            PropertyStringLengthMapper: _ => NameBytes));
        output.Write(seekable.ToArray());
        output.Flush();
    }

    public void Dispose() => _attributes.Clear();

    private readonly record struct TriggerRow(
        long Id,
        double Time,
        double Tstart,
        double Tend,
        string Ifo,
        double Snr,
        double Amplitude,
        double AmplitudeSigma,
        bool IsRecord,
        long InjectionId);

    private readonly record struct InjectionRow(
        long Id,
        double Time,
        string Population,
        double Redshift,
        double LuminosityDistance,
        double Antenna,
        double AmplitudeSigma,
        double OptimalSnr);

    private readonly record struct SegmentRow(double Start, double End, string Ifo);
}
