using System.Globalization;
using MessagePack;
using PehStream.Core;
using PehStream.Formats.Columns;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Readers;

/// <summary>A MessagePack export has the same keys and values as one in JSON Lines, so it is read by way of that.</summary>
internal static class MessagePackRows
{
    /// <summary>It starts with a map, whose first key is a short text.</summary>
    public static bool Matches(ReadOnlySpan<byte> bytes) =>
        bytes is [> 0x80 and <= 0x8F, > 0xA0 and <= 0xBF, ..] or [0xDE, 0, _, > 0xA0 and <= 0xBF, ..];

    public static string ToJsonLines(ReadOnlyMemory<byte> bytes, string name)
    {
        MessagePackSecurity security = MessagePackSecurity.UntrustedData.WithMaximumObjectGraphDepth(TableLimits.MaxDepth);
        MessagePackSerializerOptions options = CellFormatters.Options.WithSecurity(security);
        var reader = new MessagePackReader(bytes);
        using var json = new StringWriter(CultureInfo.InvariantCulture);
        try
        {
            while (!reader.End)
            {
                MessagePackSerializer.ConvertToJson(ref reader, json, options);
                json.Write('\n');
                if (json.GetStringBuilder().Length > TableLimits.MaxBytes)
                {
                    throw TextFile.TooLarge($"{name}, as JSON Lines,", TableLimits.MaxMegabytes);
                }
            }
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(
                $"{name} is damaged MessagePack at byte {reader.Consumed:N0}, is cut short, or is nested deeper "
                    + $"than the limit of {TableLimits.MaxDepth} levels. Export it again.",
                error);
        }

        return json.ToString();
    }
}
