using System.Text;
using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>The cards of one header of a FITS file, by the FITS Standard 4.0.</summary>
internal sealed partial class FitsHeader
{
    public const int BlockBytes = 2880;

    private const int CardBytes = 80;
    private const int MaxCards = 100_000;
    private const int MaxAxes = 999;

    private readonly Dictionary<string, string> _values = [];
    private readonly string _name;

    /// <summary>Reads the header with which these bytes start.</summary>
    public FitsHeader(ReadOnlySpan<byte> bytes, string name)
    {
        _name = name;
        for (int cards = 1; Bytes == 0; cards++)
        {
            if (cards > MaxCards || cards * CardBytes > bytes.Length)
            {
                throw Damaged($"a header has no END before the file's end, or within the limit of {MaxCards:N0} cards");
            }

            string card = Encoding.Latin1.GetString(bytes.Slice((cards - 1) * CardBytes, CardBytes));
            if (card.TrimEnd() == "END")
            {
                Bytes = (int)WholeBlocks(cards * CardBytes);
            }
            else
            {
                Add(card);
            }
        }
    }

    /// <summary>Its length, with the padding.</summary>
    public int Bytes { get; }

    /// <summary>The cards that are not about the layout, with their comments.</summary>
    public List<string> Remarks { get; } = [];

    /// <summary>The length of the data after it, without the padding. It is a real number, so that it cannot overflow.</summary>
    public double DataBytes
    {
        get
        {
            IEnumerable<int> axes = Enumerable.Range(1, Math.Min(Count("NAXIS"), MaxAxes));
            double values = axes.Any() ? axes.Aggregate(1.0, (product, axis) => product * Count($"NAXIS{axis}")) : 0;
            double valueBytes = Math.Abs(Number("BITPIX") ?? 0) / 8;
            double groups = Math.Max(1, Number("GCOUNT") ?? 1);
            double heapValues = Math.Max(0, Number("PCOUNT") ?? 0);
            return valueBytes * groups * (values + heapValues);
        }
    }

    public static long WholeBlocks(long bytes) => (bytes + BlockBytes - 1) / BlockBytes * BlockBytes;

    /// <summary>Empty if there is no such card.</summary>
    public string Text(string key) => _values.GetValueOrDefault(key, "");

    public double? Number(string key) => Text(key) is { Length: > 0 } text
        ? Numbers.Parse(text.Replace('D', 'E')) ?? throw Damaged($"{key} is no number")
        : null;

    public int Count(string key) =>
        Number(key) is >= 0 and <= int.MaxValue and var count ? (int)count : throw Damaged($"{key} is missing or out of range");

    public InputException Damaged(string cause) => new($"{_name} is a damaged FITS file: {cause}. Fetch it again.");

    private void Add(string card)
    {
        Match match = ValueCard().Match(card);
        if (!match.Success)
        {
            Remarks.Add(card[8..].Trim());
            return;
        }

        string key = match.Groups["key"].Value.Trim().ToUpperInvariant();
        string value = match.Groups["value"].Value.Replace("''", "'", StringComparison.Ordinal).Trim();
        string comment = match.Groups["comment"].Value.Trim();
        _values.TryAdd(key, value);
        _values.TryAdd($"{key}/", comment);
        if (!LayoutKey().IsMatch(key))
        {
            Remarks.AddRange(comment.Length > 0 ? [$"{key} = {value}", $"{comment}: {value}"] : [$"{key} = {value}"]);
        }
    }

    [GeneratedRegex(
        @"\A(HIERARCH (?<key>[^=]+)=|(?!COMMENT|HISTORY)(?<key>.{8})=) *"
            + @"('(?<value>([^']|'')*)'|(?<value>[^/]*)) *(/(?<comment>.*))?",
        RegexOptions.ExplicitCapture)]
    private static partial Regex ValueCard();

    [GeneratedRegex(@"\A(T[A-Z]+[0-9]+|NAXIS[0-9]*|SIMPLE|XTENSION|BITPIX|EXTEND|[PG]COUNT|TFIELDS)\z")]
    private static partial Regex LayoutKey();
}
