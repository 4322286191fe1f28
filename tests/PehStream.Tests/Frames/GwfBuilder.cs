using System.Text;

namespace PehStream.Tests.Frames;

/// <summary>
/// Builds frame files with none of the product's code. Its class numbers are odd and its kinds have few fields, in an order
/// of their own, so a reader has to go by the dictionary.
/// </summary>
internal sealed class GwfBuilder(int version = 8, bool isBigEndian = false, bool sumsStructures = true)
{
    public const long StartGps = 1_200_000_000;

    private readonly List<byte> _bytes = [];
    private readonly List<string> _kinds = ["", "FrSH", "FrSE", "FrameH", "FrVect", "FrSimData", "FrAdcData", "FrProcData"];
    private readonly HashSet<string> _described = ["FrSH", "FrSE"];
    private readonly List<(int Start, int End, int At)> _checksums = [];
    private int _frames;

    /// <summary>Where each structure but the dictionary's starts and ends.</summary>
    public List<(string Kind, int Start, int End)> Structures { get; } = [];

    /// <summary>POSIX cksum, a bit at a time.</summary>
    public static uint Cksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = 0;
        byte[] all = [.. bytes, .. BitConverter.GetBytes(bytes.Length).AsSpan().TrimEnd((byte)0)];
        foreach (byte next in all)
        {
            crc ^= (uint)next << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ ((crc >> 31) * 0x04C11DB7);
            }
        }

        return ~crc;
    }

    public GwfBuilder Frame(double second, params TestChannel[] channels)
    {
        if (_frames++ == 0)
        {
            _bytes.AddRange([.. "IGWD\0"u8, (byte)version, 0, 2, 4, 8, 4, 8]);
            object[] marks = [(ushort)0x1234, 0x12345678u, 0x0123456789ABCDEFul, MathF.PI, Math.PI];
            _bytes.AddRange([.. marks.SelectMany(Encode), .. version == 6 ? "AZ"u8 : [0, 1]]);
        }

        double seconds = channels[0].Values.Length / channels[0].RateHz;
        uint nanoseconds = (uint)(second % 1 * 1e9);
        int start = Add("FrameH", 0, ("dt", seconds), ("GTimeS", (uint)(StartGps + second)), ("GTimeN", nanoseconds));
        for (uint i = 0; i < channels.Length; i++)
        {
            AddChannel(channels[i], i);
        }

        Add("FrEndOfFrame", 0, version == 6 ? [("chkType", 1u), ("chkSum", 0u)] : [("frame", 0u)]);
        if (version == 6)
        {
            _checksums.Add((start, _bytes.Count, _bytes.Count - 4));
        }

        return this;
    }

    public byte[] Build()
    {
        (string, object)[] rest = version switch
        {
            6 => [("chkType", 1u), ("chkSum", 0u), ("seekTOC", 0ul)],
            8 => [("chkSumFrHeader", 0u), ("chkSum", 0u), ("chkSumFile", 0u)],
            _ => [("chkSumTOC", 0u), ("chkSumFrHeader", 0u), ("chkSum", 0u), ("chkSumFile", 0u)],
        };
        int start = Add("FrEndOfFile", 0, [("nBytes", 0ul), .. rest]);
        int end = _bytes.Count;
        if (version == 6)
        {
            _checksums.Add((0, end, end - 12));
        }
        else
        {
            _checksums[^1] = (0, 40, end - 12);
            _checksums.AddRange([(start, end - 8, end - 8), (0, end - 4, end - 4)]);
        }

        byte[] file = [.. _bytes];
        Encode((ulong)end).CopyTo(file, start + 14);
        return Repaired(file);
    }

    /// <summary>The same bytes, with every checksum made right for them.</summary>
    public byte[] Repaired(byte[] file)
    {
        foreach ((int start, int end, int at) in _checksums)
        {
            file.AsSpan(at, 4).Clear();
            Encode(Cksum(file.AsSpan(start..end))).CopyTo(file, at);
        }

        return file;
    }

    private static string TypeOf(object value) => value switch
    {
        ushort => "INT_2U",
        uint => "INT_4U",
        ulong => "INT_8U",
        float => "REAL_4",
        double => "REAL_8",
        string => "STRING",
        byte[] => "CHAR[nBytes]",
        object[] one => $"{TypeOf(one[0])}[nDim]",
        _ => "PTR_STRUCT(FrVect *)",
    };

    private void AddChannel(TestChannel channel, uint instance)
    {
        (string, object)[] own = channel.Kind switch
        {
            "FrProcData" => [("type", (ushort)channel.ProcType)],
            "FrAdcData" => [("slope", 2f), ("bias", 5f), ("dataValid", (ushort)channel.DataValid)],
            _ => [],
        };
        (ushort, uint) pointer = ((ushort)_kinds.IndexOf("FrVect"), instance);
        Add(channel.Kind, instance, [("data", pointer), ("timeOffset", channel.TimeOffset), ("name", channel.Name), .. own]);

        byte[] data = channel.Packed(isBigEndian);
        (string, object)[] validity = version == 9 ? [("nDataValid", (ulong)channel.DataValid)] : [];
        Add("FrVect", instance,
        [
            ("compress", (ushort)channel.CompressCode(version, isBigEndian)), ("type", (ushort)channel.TypeCode),
            ("nData", (ulong)channel.Values.Length), ("nBytes", (ulong)data.Length), ("data", data), ("nDim", 1u),
            ("nx", new object[] { (ulong)channel.Values.Length }), ("dx", new object[] { 1 / channel.RateHz }),
            ("startX", new object[] { channel.StartX }), ("unitX", new object[] { "s" }), .. validity,
        ]);
    }

    private int Add(string kind, uint instance, params (string Name, object Value)[] fields)
    {
        bool needsChecksum = version > 6 && kind != "FrEndOfFile";
        fields = needsChecksum ? [.. fields, ("chkSum", 0u)] : fields;
        _kinds.AddRange(_kinds.Contains(kind) ? [] : [kind]);
        byte number = (byte)_kinds.IndexOf(kind);
        if (_described.Add(kind))
        {
            Add("FrSH", 0, ("name", kind), ("class", (ushort)number), ("comment", ""));
            Array.ForEach(fields, field => Add("FrSE", 0, ("name", field.Name), ("class", TypeOf(field.Value)), ("comment", "")));
        }

        int start = _bytes.Count;
        byte[] body = [.. fields.SelectMany(field => Encode(field.Value))];
        byte[] schemeAndClass = version == 6 ? Encode((ushort)number) : [(byte)(sumsStructures ? 1 : 0), number];
        _bytes.AddRange([.. Encode((ulong)body.Length + 14), .. schemeAndClass, .. Encode(instance), .. body]);
        _checksums.AddRange(version > 6 ? [(start, _bytes.Count - 4, _bytes.Count - 4)] : []);
        Structures.AddRange(number > 2 ? [(kind, start, _bytes.Count)] : []);
        return start;
    }

    private byte[] Encode(object value) => value switch
    {
        byte[] bytes => bytes,
        object[] one => Encode(one[0]),
        "" => [0, 0],
        string text => [.. Encode((ushort)(text.Length + 1)), .. Encoding.Latin1.GetBytes(text), 0],
        (ushort number, uint instance) => [.. Encode(number), .. Encode(instance)],
        ushort number => Ordered(BitConverter.GetBytes(number)),
        uint number => Ordered(BitConverter.GetBytes(number)),
        ulong number => Ordered(BitConverter.GetBytes(number)),
        float number => Ordered(BitConverter.GetBytes(number)),
        _ => Ordered(BitConverter.GetBytes((double)value)),
    };

    private byte[] Ordered(byte[] littleEndian) => isBigEndian ? [.. Enumerable.Reverse(littleEndian)] : littleEndian;
}
