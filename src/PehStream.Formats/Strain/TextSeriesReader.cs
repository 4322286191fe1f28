using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

/// <summary>
/// Reads GWOSC's text form, gzipped or not: comment lines that give the rate, start and duration, then one sample a line.
/// </summary>
internal sealed partial class TextSeriesReader : ISeriesReader
{
    private const int MaxHeaderLines = 100;
    private const int MaxHeaderLineChars = 200;

    private readonly string _path;
    private LineReader _lines;
    private long _position;

    public TextSeriesReader(string path)
    {
        _path = path;
        _lines = OpenLines();
        try
        {
            Series = ReadHeader();
        }
        catch
        {
            _lines.Dispose();
            throw;
        }

        Rewind();
    }

    public StoredSeries Series { get; }

    public void Read(long offset, Span<double> values)
    {
        if (offset < _position)
        {
            Rewind();
        }

        while (_position < offset)
        {
            NextSample();
        }

        foreach (ref double sample in values)
        {
            sample = ParseSample(NextSample());
        }

        if (_position == Series.Samples && !NextData().IsEmpty)
        {
            throw new InputException(
                $"{_path} has more than the {Series.Samples} samples that its header promises. Mend its rate or duration.");
        }
    }

    public void Dispose() => _lines.Dispose();

    [GeneratedRegex(
        @"(?<rate>[0-9.]+)\s+samples per second.*starting GPS\s+(?<start>[0-9.]+)\s+duration\s+(?<seconds>[0-9.]+)",
        RegexOptions.Singleline | RegexOptions.IgnoreCase)]
    private static partial Regex HeaderPattern();

    private static bool IsData(ReadOnlySpan<char> trimmedLine) => !trimmedLine.IsEmpty && trimmedLine[0] != '#';

    private StoredSeries ReadHeader()
    {
        string comments = ReadLeadingComments();
        Match match = HeaderPattern().Match(comments);
        double startGps = HeaderField(match, "start");
        double rateHz = HeaderField(match, "rate");
        double seconds = HeaderField(match, "seconds");
        long samples = (long)Math.Round(seconds * rateHz);
        return new StoredSeries("strain", startGps, rateHz, samples, NumberKind.Real) { Ifo = DetectorNames.In(comments) };
    }

    private string ReadLeadingComments()
    {
        string comments = "";
        while (_lines.Number < MaxHeaderLines && _lines.TryRead(out ReadOnlySpan<char> line))
        {
            if (IsData(line.Trim()))
            {
                break;
            }

            comments += $"{line[..Math.Min(line.Length, MaxHeaderLineChars)]}\n";
        }

        return comments;
    }

    private double HeaderField(Match match, string name) =>
        Numbers.Parse(match.Groups[name].ValueSpan)
            ?? throw new InputException(
                $"{_path} is text without GWOSC's header. It needs the lines '# This file has 4096 samples per second' and "
                    + "'# starting GPS 1126259447 duration 32'.");

    private double ParseSample(ReadOnlySpan<char> text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double sample))
        {
            return sample;
        }

        if (text.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            return double.NaN;
        }

        throw new InputException(
            $"{_path}, line {_lines.Number}: {Spelling.Quote(text.ToString())} is not one number with a decimal point.");
    }

    private LineReader OpenLines()
    {
        FileStream file = TextFile.Open(_path);
        bool isZipped = file.ReadByte() == TextFile.GzipMagic[0];
        file.Position = 0;
        return new LineReader(isZipped ? new GZipStream(file, CompressionMode.Decompress) : file, _path);
    }

    private void Rewind()
    {
        _lines.Dispose();
        _lines = OpenLines();
        _position = 0;
    }

    private ReadOnlySpan<char> NextData()
    {
        while (_lines.TryRead(out ReadOnlySpan<char> line))
        {
            ReadOnlySpan<char> text = line.Trim();
            if (IsData(text))
            {
                return text;
            }
        }

        return [];
    }

    private ReadOnlySpan<char> NextSample()
    {
        ReadOnlySpan<char> text = NextData();
        if (text.IsEmpty)
        {
            throw new InputException(
                $"{_path} ends after {_position} of the {Series.Samples} samples that its header promises. Fetch it again.");
        }

        _position++;
        return text;
    }
}
