using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

/// <summary>Tells the start of a text from raw samples, which may begin with any bytes, even a byte-order mark.</summary>
internal static class TextSigns
{
    private const int ShortHeadBytes = 64;
    private const int MinTextChars = 16;

    /// <summary>A header may hold letters from a legacy code page. In samples, about half of the bytes are odd.</summary>
    private const double MaxOddShare = 0.1;

    /// <summary>The short look catches formats with a title above their binary part, which must not pass for samples.</summary>
    public static bool AreIn(ReadOnlySpan<byte> head) => IsText(head) || IsText(head[..Math.Min(head.Length, ShortHeadBytes)]);

    private static bool IsText(ReadOnlySpan<byte> head)
    {
        string text = TextFile.EncodingOf(head).GetString(head);
        double allowedOddChars = head.Length < ShortHeadBytes ? 0 : MaxOddShare * text.Length;

        // Nearly any two bytes are a letter in UTF-16, but a file of numbers is mostly ASCII.
        bool isMostlyAscii = text.Count(char.IsAscii) > text.Length / 2;

        // Constant samples can pass for a few repeated letters, but never for a varied line, or for lines of nan or 0.
        bool isVaried = text.Length >= MinTextChars && text.Distinct().Count() > sizeof(float);
        bool hasLines = text.EndsWith('\n') || (text.Length >= MinTextChars && text.All("0.naNA\"\r\n\uFEFF".Contains));
        return isMostlyAscii && (isVaried || hasLines) && text.Count(IsOdd) <= allowedOddChars;
    }

    /// <summary>What could not be decoded, or a control character that text does not use.</summary>
    private static bool IsOdd(char letter) =>
        letter == '\uFFFD' || (char.IsControl(letter) && letter is not ('\t' or '\r' or '\n'));
}
