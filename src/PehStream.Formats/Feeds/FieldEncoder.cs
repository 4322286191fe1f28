using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using MessagePack;

namespace PehStream.Formats.Feeds;

/// <summary>Writes a row or a message as a JSON object or a MessagePack map, with the same keys and values in both.</summary>
internal static class FieldEncoder
{
    public static string ToJson(IEnumerable<(string Key, object? Value)> fields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        WriteJson(buffer, fields);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void WriteJson(IBufferWriter<byte> output, IEnumerable<(string Key, object? Value)> fields)
    {
        using var writer = new Utf8JsonWriter(output);
        writer.WriteStartObject();
        foreach ((string key, object? value) in fields)
        {
            writer.WritePropertyName(key);
            switch (value)
            {
                case null: writer.WriteNullValue(); break;
                case long integer: writer.WriteNumberValue(integer); break;
                case double real: writer.WriteNumberValue(real); break;
                case bool flag: writer.WriteBooleanValue(flag); break;
                case string text: writer.WriteStringValue(text); break;
                default: ((JsonNode)value).WriteTo(writer); break;
            }
        }

        writer.WriteEndObject();
    }

    public static void WriteMessagePack(IBufferWriter<byte> output, IEnumerable<(string Key, object? Value)> fields)
    {
        var writer = new MessagePackWriter(output);
        (string Key, object? Value)[] all = [.. fields];
        writer.WriteMapHeader(all.Length);
        foreach ((string key, object? value) in all)
        {
            writer.Write(key);
            switch (value)
            {
                case null: writer.WriteNil(); break;
                case long integer: writer.Write(integer); break;
                case double real: writer.Write(real); break;
                case bool flag: writer.Write(flag); break;
                case string text: writer.Write(text); break;
                default: MessagePackSerializer.ConvertFromJson(((JsonNode)value).ToJsonString(), ref writer); break;
            }
        }

        writer.Flush();
    }
}
