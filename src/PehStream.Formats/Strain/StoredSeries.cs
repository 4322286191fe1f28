using PehStream.Core;
using PehStream.Formats.Frames.Gwf;
using PehStream.Formats.Strain.Plain;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

internal enum NumberKind
{
    Real,
    Signed,
    Unsigned,
    Complex,
}

/// <summary>Evenly spaced samples without a gap, as a file describes them. They need not be strain, nor make sense.</summary>
/// <param name="Name">A frame's channel, or the path of an HDF5 dataset.</param>
/// <param name="StartGps">The time of the first sample.</param>
/// <param name="RateHz">Samples per second.</param>
/// <param name="Samples">The length.</param>
/// <param name="Kind">What the samples are stored as.</param>
internal sealed record StoredSeries(string Name, double StartGps, double RateHz, long Samples, NumberKind Kind)
{
    /// <summary>A double holds a GPS time to a quarter of this, and the fastest strain has a sample in 15 of them.</summary>
    public const double SameTimeSeconds = 1e-6;

    /// <summary>The detector, if the file names it.</summary>
    public string? Ifo { get; init; }

    /// <summary>For a series that starts after a GWF file's first frame.</summary>
    public GwfBookmark? Bookmark { get; init; }

    /// <summary>For a series in text or in a NumPy array.</summary>
    public RowPlace? Rows { get; init; }

    public double EndGps => StartGps + (Samples / RateHz);

    /// <summary>The name without a start. PyCBC keeps each stretch of a detector in a series such as H1/1126259446.</summary>
    public string Channel
    {
        get
        {
            int slash = Name.LastIndexOf('/');
            bool endsInStart = slash > 0 && Numbers.Parse(Name.AsSpan(slash + 1)) is not null;
            return endsInStart ? Name[..slash] : Name;
        }
    }

    /// <summary>Makes one series of the pieces of a channel that follow each other. They keep the order of the file.</summary>
    public static List<StoredSeries> Join(IEnumerable<StoredSeries> pieces)
    {
        List<StoredSeries> joined = [];
        Dictionary<string, int> latestByName = [];
        foreach (StoredSeries piece in pieces)
        {
            if (latestByName.TryGetValue(piece.Name, out int latest) && joined[latest].IsContinuedBy(piece))
            {
                joined[latest] = joined[latest] with { Samples = joined[latest].Samples + piece.Samples };
            }
            else
            {
                latestByName[piece.Name] = joined.Count;
                joined.Add(piece);
            }
        }

        return joined;
    }

    public bool IsContinuedBy(StoredSeries piece) => piece.Kind == Kind && HasSampleAt(Samples, piece.StartGps, piece.RateHz);

    /// <summary>Whether samples from a time and at a rate belong at an offset in this series.</summary>
    public bool HasSampleAt(long offset, double gps, double rateHz)
    {
        bool isOnTime = offset == 0 ? gps.Equals(StartGps) : Math.Abs(gps - StartGps - (offset / RateHz)) < SameTimeSeconds;
        return isOnTime && rateHz.Equals(RateHz);
    }

    public InputException Changed(string path) =>
        new($"{path} has changed since it was first opened: {Spelling.Quote(Name)} is not as it was. Try again.");
}
