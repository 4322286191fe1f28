namespace PehStream.Formats.Frames.Gwf;

/// <summary>A channel's samples within one frame.</summary>
/// <param name="StartGps">The time of the first.</param>
/// <param name="IsSuspect">Whether the digitiser marked them as not valid.</param>
/// <param name="Vector">Where they are.</param>
internal sealed record GwfChannel(double StartGps, bool IsSuspect, GwfVector Vector);

/// <summary>The time series of one frame, gathered from its structures as they come.</summary>
internal sealed class GwfFrame(GwfRecord head)
{
    private const long TimeSeriesType = 1;

    private readonly long _gpsSeconds = head.Integer("GTimeS");
    private readonly double _fractionSeconds = head.Integer("GTimeN") / 1e9;
    private readonly double _seconds = head.Real("dt");

    /// <summary>The channels whose vectors are still to come, by their pointers to them.</summary>
    private readonly Dictionary<long, GwfRecord> _awaiting = [];

    /// <summary>The position of its FrameH.</summary>
    public long Start => head.Structure.Start;

    /// <summary>The position after its FrEndOfFrame.</summary>
    public long End { get; private set; }

    /// <summary>By name, in the order of the file. If a name comes twice, the later one counts.</summary>
    public OrderedDictionary<string, GwfChannel> Channels { get; } = [];

    /// <summary>Takes an FrAdcData, an FrProcData or an FrSimData.</summary>
    public void AddChannel(GwfRecord channel)
    {
        bool isTimeSeries = !channel.Has("type") || channel.Integer("type") <= TimeSeriesType;
        long pointer = channel.Pointer("data");
        if (isTimeSeries && pointer != 0 && !_awaiting.TryAdd(pointer, channel))
        {
            throw channel.Damaged("points at another channel's samples");
        }
    }

    /// <summary>Takes an FrVect whose checksum has not been verified. Events and tables own vectors too.</summary>
    public void AddVector(GwfRecord record, GwfInput input)
    {
        if (!_awaiting.Remove(record.Structure.Pointer, out GwfRecord? channel))
        {
            return;
        }

        // A vector's timing shares one checksum with all its samples. If it agrees with the frame's own, which is verified,
        // that pass over the samples can wait until they are read.
        GwfVector? vector = GwfVector.From(record);
        if (vector?.Fills(_seconds) != true)
        {
            record.Structure.Verify(input);
        }

        if (vector is not null)
        {
            double startGps = _gpsSeconds + (_fractionSeconds + channel.Real("timeOffset") + vector.OffsetSeconds);
            bool isSuspect = channel.Has("dataValid") && channel.Integer("dataValid") != 0;
            Channels[channel.Text("name")] = new GwfChannel(startGps, isSuspect, vector);
        }
    }

    public void Close(GwfStructure endOfFrame)
    {
        if (_awaiting.Count > 0)
        {
            throw _awaiting.Values.First().Damaged("points at samples that its frame does not hold");
        }

        End = endOfFrame.End;
    }
}
