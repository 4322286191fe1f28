namespace PehStream.Formats.Strain;

/// <summary>GWOSC's text form, which holds a single series.</summary>
internal sealed class TextSeriesFile(string path) : ISeriesFile
{
    public IEnumerable<StoredSeries> Pieces()
    {
        using var reader = new TextSeriesReader(path);
        return [reader.Series];
    }

    public ISeriesReader Open(StoredSeries series)
    {
        var reader = new TextSeriesReader(path);
        if (reader.Series.Samples >= series.Samples && series.HasSampleAt(0, reader.Series.StartGps, reader.Series.RateHz))
        {
            return reader;
        }

        reader.Dispose();
        throw series.Changed(path);
    }

    public void Dispose()
    {
        // Only a reader holds the file open.
    }
}
