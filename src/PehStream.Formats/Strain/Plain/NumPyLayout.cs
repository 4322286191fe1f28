using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain.Plain;

/// <summary>Where the values of a .npy file are. Time runs along the array's longer axis.</summary>
/// <param name="DataOffset">The byte at which the values start.</param>
/// <param name="ValueBytes">4 or 8.</param>
/// <param name="IsBigEndian">The byte order.</param>
/// <param name="Rows">The length of the longer axis.</param>
/// <param name="Columns">The length of the shorter axis, or 1.</param>
/// <param name="IsRowByRow">Whether a row's values are side by side, or else each column is whole.</param>
internal sealed partial record NumPyLayout(
    long DataOffset, int ValueBytes, bool IsBigEndian, long Rows, int Columns, bool IsRowByRow)
{
    private const int VersionOffset = 6;
    private const int LengthOffset = 8;
    private const int MaxHeaderBytes = 1 << 16;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static NumPyLayout Read(FileStream file, string path)
    {
        string header = ReadHeader(file, path);
        string type = TypeField().Match(header).Groups[1].Value;
        Match order = OrderField().Match(header);
        Match shape = ShapeField().Match(header);
        if (type.Length == 0 || !order.Success || !shape.Success)
        {
            throw DamagedHeader(path);
        }

        if (type is not ("<f4" or ">f4" or "<f8" or ">f8"))
        {
            throw new InputException(
                $"{path} holds {Describe(type)}, not float32 or float64. Save the strain as a plain array of real numbers.");
        }

        long[] axes = [.. shape.Groups["axis"].Captures.Select(axis => long.Parse(axis.Value, CultureInfo.InvariantCulture))];
        if (axes is not ([> 0] or [> 0, 1 or 2] or [1 or 2, > 0]))
        {
            throw new InputException(
                $"{path} has the shape ({string.Join(", ", axes)}). Save one detector's strain as (N,), "
                    + "or its times and strain as (N, 2) or (2, N).");
        }

        long rows = axes.Max();
        int columns = axes.Length == 1 ? 1 : (int)axes.Min();
        bool isFortranOrder = order.Groups[1].Value == "True";
        bool isRowByRow = (axes[0] == rows) != isFortranOrder;
        int valueBytes = type[^1] == '4' ? sizeof(float) : sizeof(double);
        ThrowIfLengthDiffers(file.Length - file.Position, rows * columns * valueBytes, path);
        return new NumPyLayout(file.Position, valueBytes, IsBigEndian: type[0] == '>', rows, columns, isRowByRow);
    }

    public double ValueOf(ReadOnlySpan<byte> bytes) => (ValueBytes, IsBigEndian) switch
    {
        (sizeof(float), false) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
        (sizeof(float), true) => BinaryPrimitives.ReadSingleBigEndian(bytes),
        (_, false) => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        (_, true) => BinaryPrimitives.ReadDoubleBigEndian(bytes),
    };

    /// <summary>The header is a Python dictionary. Version 1 gives its length in two bytes, and later ones in four.</summary>
    private static string ReadHeader(FileStream file, string path)
    {
        try
        {
            using var reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
            file.Position = VersionOffset;
            byte version = reader.ReadByte();
            if (version is < 1 or > 3)
            {
                throw new InputException($"{path} is of version {version} of NumPy's format. Save it as version 1, 2 or 3.");
            }

            file.Position = LengthOffset;
            uint headerBytes = version == 1 ? reader.ReadUInt16() : reader.ReadUInt32();
            byte[] header = headerBytes <= MaxHeaderBytes ? new byte[headerBytes] : throw DamagedHeader(path);
            file.ReadExactly(header);
            return Encoding.UTF8.GetString(header);
        }
        catch (EndOfStreamException)
        {
            throw DamagedHeader(path);
        }
    }

    private static void ThrowIfLengthDiffers(long storedBytes, long promisedBytes, string path)
    {
        if (storedBytes < promisedBytes)
        {
            throw new InputException(
                $"{path} is cut short: it has {storedBytes} of the {promisedBytes} bytes of its array. Fetch or save it again.");
        }

        if (storedBytes > promisedBytes)
        {
            throw new InputException(
                $"{path} has {storedBytes - promisedBytes} bytes after its array. Save a single array in each file.");
        }
    }

    private static string Describe(string type) => type switch
    {
        "[" => "records with named fields",
        [_, 'O', ..] => "pickled Python objects",
        [_, 'c', ..] => "complex numbers",
        [_, 'i' or 'u', ..] => "integers",
        _ => $"values of the type {Spelling.Quote(type)}",
    };

    private static InputException DamagedHeader(string path) =>
        new($"{path} is a NumPy file whose header is damaged or cut short. Fetch or save it again.");

    [GeneratedRegex(@"['""]descr['""]\s*:\s*['""]?(\[|[^'""]+)")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"['""]fortran_order['""]\s*:\s*(True|False)")]
    private static partial Regex OrderField();

    [GeneratedRegex(@"['""]shape['""]\s*:\s*\(\s*((?<axis>(?>[0-9]{1,15}))L?\s*(,\s*|(?=\))))*\)")]
    private static partial Regex ShapeField();
}
