using System.Buffers.Binary;
using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// What PureHDF knows and does not show: a field's byte order, and whether data are in another file. It would misread the first
/// and open the second. Tests with files from h5py fail if a new version of it moves these.
/// </summary>
internal static class Hdf5Storage
{
    private const BindingFlags AnyMember = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static bool IsBigEndian(IH5DataType type) =>
        $"{Hidden(Hidden(Hidden(type, "_dataType"), "BitField"), "ByteOrder")}" != "LittleEndian";

    public static bool IsElsewhere(NativeDataset dataset) =>
        dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Hidden(dataset, "InternalExternalFileList") is not null;

    /// <summary>
    /// PureHDF follows a link as it lists a group, so the file is searched for the message of an external one first.
    /// </summary>
    public static bool HasExternalLink(ReadOnlySpan<byte> bytes)
    {
        const byte External = 64;
        while (bytes.IndexOf(External) is >= 0 and var at)
        {
            if (at >= 2 && bytes[at - 2] == 1 && IsExternalLink(flags: bytes[at - 1], bytes[(at + 1)..]))
            {
                return true;
            }

            bytes = bytes[(at + 1)..];
        }

        return false;
    }

    /// <summary>
    /// By section IV.A.2.g of the format: after a name come a length, a zero, a file and a path, each ending in a zero.
    /// </summary>
    private static bool IsExternalLink(byte flags, ReadOnlySpan<byte> rest)
    {
        const int HasOrder = 4, HasType = 8, HasCharacterSet = 16;
        int sizeAt = ((flags & HasOrder) != 0 ? sizeof(long) : 0) + ((flags & HasCharacterSet) != 0 ? 1 : 0);
        int sizeBytes = 1 << (flags & 3);
        if ((flags & HasType) == 0 || rest.Length < sizeAt + sizeof(long))
        {
            return false;
        }

        double nameBytes = new BinaryNumber(Strain.NumberKind.Unsigned, sizeBytes, IsBigEndian: false).Read(rest[sizeAt..]);
        double lengthAt = sizeAt + sizeBytes + nameBytes;
        if (nameBytes == 0 || lengthAt + sizeof(ushort) > rest.Length)
        {
            return false;
        }

        int length = BinaryPrimitives.ReadUInt16LittleEndian(rest[(int)lengthAt..]);
        ReadOnlySpan<byte> link = rest[((int)lengthAt + sizeof(ushort))..];
        return length <= link.Length
            && link[..length] is [0, >= 0x20, .. var names, >= 0x20, 0]
            && !names.ContainsAnyInRange((byte)1, (byte)0x1F)
            && names.Count((byte)0) == 1;
    }

    private static object? Hidden(object? owner, string member) => owner?.GetType().GetMember(member, AnyMember) switch
    {
        [FieldInfo field] => field.GetValue(owner),
        [PropertyInfo property] => property.GetValue(owner),
        _ => throw new MissingMemberException($"This version of PureHDF has no {member}."),
    };
}
