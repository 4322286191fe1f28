namespace PehStream.Formats.Strain;

/// <summary>A channel's samples over a time without a hole, as they are stored: no mask is applied.</summary>
internal sealed class ChannelSummary(StoredSeries series)
{
    private const int BlockSamples = 8192;

    public StoredSeries Series { get; private set; } = series;

    /// <summary>The least finite sample. Null if there is none, or if the samples are complex.</summary>
    public double? Min { get; private set; }

    public double? Max { get; private set; }

    /// <summary>How many samples are NaN or infinite.</summary>
    public long NotFinite { get; private set; }

    /// <summary>Reads and verifies a whole file. Its channels come in order of name, and then of time.</summary>
    public static List<ChannelSummary> AllIn(string path)
    {
        using ISeriesFile file = ISeriesFile.Open(path, ReadPurpose.Inspection);
        List<ChannelSummary> all = [];
        Dictionary<string, ChannelSummary> latestByName = [];
        double[] block = new double[BlockSamples];
        foreach (StoredSeries piece in file.Pieces())
        {
            if (latestByName.TryGetValue(piece.Name, out ChannelSummary? summary) && summary.Series.IsContinuedBy(piece))
            {
                summary.Series = summary.Series with { Samples = summary.Series.Samples + piece.Samples };
            }
            else
            {
                summary = latestByName[piece.Name] = new ChannelSummary(piece);
                all.Add(summary);
            }

            if (piece.Kind != NumberKind.Complex)
            {
                using ISeriesReader reader = file.Open(piece);
                summary.Include(reader, piece.Samples, block);
            }
        }

        return [.. all.OrderBy(each => each.Series.Name, StringComparer.Ordinal).ThenBy(each => each.Series.StartGps)];
    }

    private void Include(ISeriesReader reader, long samples, double[] block)
    {
        for (long offset = 0; offset < samples; offset += block.Length)
        {
            Span<double> values = block.AsSpan(0, (int)Math.Min(block.Length, samples - offset));
            reader.Read(offset, values);
            foreach (double value in values)
            {
                Include(value);
            }
        }
    }

    private void Include(double value)
    {
        if (double.IsFinite(value))
        {
            Min = Math.Min(value, Min ?? value);
            Max = Math.Max(value, Max ?? value);
        }
        else
        {
            NotFinite++;
        }
    }
}
