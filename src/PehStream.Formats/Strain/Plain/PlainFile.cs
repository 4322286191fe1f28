using PehStream.Core;

namespace PehStream.Formats.Strain.Plain;

/// <summary>
/// Strain in columns of text or in a NumPy array. Text cannot be entered in the middle, so the file keeps its place from one
/// stretch to the next.
/// </summary>
internal sealed class PlainFile(string path, Func<IRowReader> openRows) : ISeriesFile
{
    private IRowReader? _rows;
    private long _nextRow;

    public IEnumerable<StoredSeries> Pieces()
    {
        using IRowReader rows = openRows();
        return PlainListing.Of(rows, path);
    }

    public ISeriesReader Open(StoredSeries series) => new Reader(this, series);

    public void Dispose()
    {
        _rows?.Dispose();
        _rows = null;
    }

    private void Read(StoredSeries series, long offset, Span<double> values)
    {
        RowPlace place = series.Rows!;
        IRowReader rows = RowsFrom(place.FirstRow + offset, series);
        double[] row = place.Column < rows.Columns ? new double[rows.Columns] : throw series.Changed(path);
        foreach (ref double value in values)
        {
            value = rows.TryRead(row) ? row[place.Column] : throw EndsEarly(series);
            _nextRow++;
        }

        if (place.IsLengthPromised && _nextRow == series.Samples && rows.TrySkip())
        {
            throw new InputException(
                $"{path} has more than the {series.Samples} samples that its header promises. Mend its rate or duration.");
        }
    }

    private IRowReader RowsFrom(long wantedRow, StoredSeries series)
    {
        if (_rows is null || wantedRow < _nextRow)
        {
            Dispose();
            _rows = openRows();
            _nextRow = 0;
        }

        while (_nextRow < wantedRow)
        {
            _nextRow += _rows.TrySkip() ? 1 : throw EndsEarly(series);
        }

        return _rows;
    }

    private InputException EndsEarly(StoredSeries series) => series.Rows!.IsLengthPromised
        ? new($"{path} ends after {_nextRow} of the {series.Samples} samples that its header promises. Fetch it again.")
        : series.Changed(path);

    private sealed class Reader(PlainFile file, StoredSeries series) : ISeriesReader
    {
        public void Read(long offset, Span<double> values)
        {
            try
            {
                file.Read(series, offset, values);
            }
            catch
            {
                // A bad row was passed but not counted, so another read must start afresh.
                file.Dispose();
                throw;
            }
        }

        public void Dispose()
        {
            // The rows belong to the file.
        }
    }
}
