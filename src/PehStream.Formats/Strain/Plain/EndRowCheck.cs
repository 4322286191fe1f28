using PehStream.Core;

namespace PehStream.Formats.Strain.Plain;

/// <summary>
/// Refuses a first or last row that is no sample, but would pass for a huge glitch: a number in a header, or a line that was
/// cut off before its exponent.
/// </summary>
internal sealed class EndRowCheck(string path, string rowWord)
{
    private const double MaxRatio = 1e9;

    private (double Size, long Number)? _first;
    private (double Size, long Number) _last;
    private double _largestBetween;

    /// <summary>Takes the largest magnitude of each row's strain.</summary>
    public void Add(double size, long rowNumber)
    {
        if (_first is null)
        {
            _first = (size, rowNumber);
            return;
        }

        _largestBetween = Math.Max(_largestBetween, _last.Size);
        _last = (size, rowNumber);
    }

    public void Finish()
    {
        ThrowIfHuge(_first.GetValueOrDefault(), "If it belongs to the header, start it with #.");
        ThrowIfHuge(_last, "The file may be cut short. Fetch it again, or remove the row.");
    }

    private void ThrowIfHuge((double Size, long Number) row, string remedy)
    {
        if (_largestBetween > 0 && row.Size > MaxRatio * _largestBetween)
        {
            throw new InputException(
                $"{path}, {rowWord} {row.Number}: {row.Size:G6} is no sample of strain that stays below "
                    + $"{_largestBetween:G2}. {remedy}");
        }
    }
}
