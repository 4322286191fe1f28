using MessagePack;
using MessagePack.Formatters;

namespace PehStream.Formats.Columns;

/// <summary>
/// MessagePack's own formatter for each type of cell. They are named here since its resolvers are slow to start.
/// </summary>
internal static class CellFormatters
{
    private static readonly IMessagePackFormatter[] All =
    [
        Int64Formatter.Instance,
        NullableInt64Formatter.Instance,
        DoubleFormatter.Instance,
        NullableDoubleFormatter.Instance,
        BooleanFormatter.Instance,
        NullableStringFormatter.Instance,
    ];

    public static MessagePackSerializerOptions Options { get; } = new(MessagePack.Resolvers.BuiltinResolver.Instance);

    public static IMessagePackFormatter<TCell> For<TCell>()
    {
        foreach (IMessagePackFormatter formatter in All)
        {
            if (formatter is IMessagePackFormatter<TCell> matching)
            {
                return matching;
            }
        }

        throw new NotSupportedException($"A column cannot hold a {typeof(TCell)}.");
    }
}
