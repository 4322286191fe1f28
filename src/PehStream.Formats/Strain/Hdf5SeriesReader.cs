using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using PehStream.Core;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Strain;

/// <summary>Reads a dataset of any type of number as doubles.</summary>
internal sealed class Hdf5SeriesReader(string path, NativeDataset dataset) : ISeriesReader
{
    private const int CachedChunks = 4;

    private readonly H5DatasetAccess _access = AccessWithChunkCache(dataset);

    public void Read(long offset, Span<double> values)
    {
        Action<long, Span<double>> read = (Hdf5.KindOf(dataset), dataset.Type.Size) switch
        {
            (NumberKind.Real, sizeof(double)) => ReadStored,
            (NumberKind.Real, _) => ReadConverted<float>,
            (NumberKind.Signed, sizeof(sbyte)) => ReadConverted<sbyte>,
            (NumberKind.Signed, sizeof(short)) => ReadConverted<short>,
            (NumberKind.Signed, sizeof(int)) => ReadConverted<int>,
            (NumberKind.Signed, _) => ReadConverted<long>,
            (_, sizeof(byte)) => ReadConverted<byte>,
            (_, sizeof(ushort)) => ReadConverted<ushort>,
            (_, sizeof(uint)) => ReadConverted<uint>,
            _ => ReadConverted<ulong>,
        };
        try
        {
            read(offset, values);
        }
        catch (Exception error)
        {
            throw new InputException(
                $"{path} cannot be read near sample {offset} ({error.Message}).\n{Hdf5.Remedy} Then use `Resume`.", error);
        }
    }

    public void Dispose()
    {
        // A dataset holds nothing open but its file.
    }

    /// <summary>The default cache is too small for a large chunk, which would then be unpacked again for every read.</summary>
    private static H5DatasetAccess AccessWithChunkCache(NativeDataset dataset)
    {
        bool isChunked = dataset.Layout.Class == H5DataLayoutClass.Chunked;
        ulong chunkBytes = isChunked ? dataset.Layout.Chunks[0] * (ulong)dataset.Type.Size : 0;
        var cache = new SimpleReadingChunkCache(chunkSlotCount: CachedChunks, byteCount: (CachedChunks * chunkBytes) + 1);
        return new H5DatasetAccess(ChunkCache: cache);
    }

    private void ReadStored<T>(long offset, Span<T> values)
        where T : unmanaged => dataset.Read(_access, values, new HyperslabSelection((ulong)offset, (ulong)values.Length));

    private void ReadConverted<T>(long offset, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        T[] buffer = ArrayPool<T>.Shared.Rent(values.Length);
        Span<T> stored = buffer.AsSpan(0, values.Length);
        ReadStored(offset, stored);
        TensorPrimitives.ConvertTruncating<T, double>(stored, values);
        ArrayPool<T>.Shared.Return(buffer);
    }
}
