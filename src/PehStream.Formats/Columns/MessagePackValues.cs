using MessagePack;
using MessagePack.Formatters;

namespace PehStream.Formats.Columns;

/// <summary>The few things that MessagePack's reader and writer leave to their user.</summary>
internal static class MessagePackValues
{
    public delegate void ItemWriter<T>(ref MessagePackWriter writer, T item);

    public delegate T ItemReader<T>(ref MessagePackReader reader);

    public static void WriteList<T>(this ref MessagePackWriter writer, IReadOnlyCollection<T> items, ItemWriter<T> write)
    {
        writer.WriteArrayHeader(items.Count);
        foreach (T item in items)
        {
            write(ref writer, item);
        }
    }

    public static T[] ReadList<T>(this ref MessagePackReader reader, ItemReader<T> read)
    {
        var items = new T[reader.ReadArrayHeader()];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = read(ref reader);
        }

        return items;
    }

    public static void ExpectArrayOf(this ref MessagePackReader reader, int fields)
    {
        if (reader.ReadArrayHeader() != fields)
        {
            throw new MessagePackSerializationException($"A row does not have {fields} fields.");
        }
    }

    public static long? ReadOptionalInteger(this ref MessagePackReader reader) => reader.TryReadNil() ? null : reader.ReadInt64();

    public static double? ReadOptionalReal(this ref MessagePackReader reader) => reader.TryReadNil() ? null : reader.ReadDouble();

    public static void WriteOptional(this ref MessagePackWriter writer, long? value) =>
        NullableInt64Formatter.Instance.Serialize(ref writer, value, CellFormatters.Options);

    public static void WriteOptional(this ref MessagePackWriter writer, double? value) =>
        NullableDoubleFormatter.Instance.Serialize(ref writer, value, CellFormatters.Options);
}
