using System.Buffers.Binary;

namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// Walks the footer of a Parquet file, which is in Thrift's compact protocol, before Parquet.Net does. That would make room for
/// any length that it finds there, and follow any nesting until the stack overflows.
/// </summary>
internal sealed class ParquetFooter(ArraySegment<byte> footer, string name)
{
    private const int TrailerBytes = 8;

    /// <summary>The field of the file that lists its schema, and that of an element there which counts its children.</summary>
    private const int SchemaField = 2, ChildrenField = 5;

    private readonly Stack<long> _childrenLeft = [];
    private int _position;

    private enum Kind
    {
        Stop = 0,
        True = 1,
        False = 2,
        Byte = 3,
        Int16 = 4,
        Int32 = 5,
        Int64 = 6,
        Double = 7,
        Binary = 8,
        List = 9,
        Struct = 12,
    }

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static void Check(ArraySegment<byte> file, string name)
    {
        int length = file.AsSpan().EndsWith("PAR1"u8)
            ? BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan()[^TrailerBytes..])
            : -1;
        if (length < 0 || length > file.Count - TrailerBytes)
        {
            throw new InvalidDataException("It has no footer.");
        }

        new ParquetFooter(file[^(length + TrailerBytes)..^TrailerBytes], name).SkipStruct(depth: 0, isSchema: false);
    }

    private void SkipStruct(int depth, bool isSchema)
    {
        long field = 0;
        long children = 0;
        while (Next() is var head and not (byte)Kind.Stop)
        {
            field = head >> 4 == 0 ? NextInteger() >> 1 : field + (head >> 4);
            if (isSchema && field == ChildrenField)
            {
                children = NextInteger() >> 1;
            }
            else
            {
                Skip((Kind)(head & 0xF), depth + 1, isSchema: depth == 0 && field == SchemaField);
            }
        }

        if (isSchema)
        {
            EnterSchema(children);
        }
    }

    /// <summary>The schema is a tree that is stored as a list, each element before its children.</summary>
    private void EnterSchema(long children)
    {
        while (_childrenLeft.TryPeek(out long left) && left == 0)
        {
            _childrenLeft.Pop();
        }

        if (_childrenLeft.TryPop(out long siblings))
        {
            _childrenLeft.Push(siblings - 1);
        }

        _childrenLeft.Push(children);
        TableLimits.CheckSize(rows: 0, children, name);
        TableLimits.CheckDepth(_childrenLeft.Count, name);
    }

    private void Skip(Kind kind, int depth, bool isSchema)
    {
        TableLimits.CheckDepth(depth, name);
        switch (kind)
        {
            case Kind.True or Kind.False: break;
            case Kind.Byte: Next(); break;
            case Kind.Int16 or Kind.Int32 or Kind.Int64: NextInteger(); break;
            case Kind.Double: Advance(sizeof(double)); break;
            case Kind.Binary: Advance(NextInteger()); break;
            case Kind.Struct: SkipStruct(depth, isSchema); break;
            case Kind.List: SkipList(depth, isSchema); break;
            default: throw new InvalidDataException("Its footer has an unknown type.");
        }
    }

    private void SkipList(int depth, bool isSchema)
    {
        const int LongList = 15;
        byte head = Next();
        long count = head >> 4 == LongList ? NextInteger() : head >> 4;

        // In a list, a flag has a byte of its own.
        Kind kind = (Kind)(head & 0xF) is Kind.True or Kind.False ? Kind.Byte : (Kind)(head & 0xF);
        for (long i = 0; i < count; i++)
        {
            Skip(kind, depth + 1, isSchema);
        }
    }

    /// <summary>Seven bits in each byte, the lowest first. The sign is in the last bit, and is left there.</summary>
    private long NextInteger()
    {
        long value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte part = Next();
            value |= (long)(part & 0x7F) << shift;
            if (part < 0x80)
            {
                return value & long.MaxValue;
            }
        }
    }

    private byte Next()
    {
        Advance(1);
        return footer[_position - 1];
    }

    private void Advance(long count) =>
        _position += count <= footer.Count - _position ? (int)count : throw new InvalidDataException("Its footer is cut short.");
}
