using System.Runtime.InteropServices;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Signal;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

/// <summary>Raw little-endian float32 samples from files, one after another, or from a pipe.</summary>
internal class Float32Source(IReadOnlyList<string> paths, Action<string> notify) : ISampleSource, IDisposable
{
    private readonly byte[] _bytes = new byte[1 << 20];
    private Stream? _stream;
    private int _file;
    private int _leftOverBytes;
    private bool _hasRead;

    /// <summary>Whether the input has ended without a single sample.</summary>
    public bool IsEmpty => _file == paths.Count && !_hasRead;

    private string Name => TextFile.Describe(paths[_file]);

    /// <summary>Checks what can be checked of the files before any is read.</summary>
    public static Float32Source Open(IReadOnlyList<string> paths, Action<string> notify)
    {
        if (paths.Any(InputFiles.IsPipe))
        {
            return new Float32Source(paths, notify);
        }

        foreach (string path in paths)
        {
            using FileStream file = TextFile.Open(path);
            if (file.Length % sizeof(float) != 0)
            {
                throw EndsInsideSample(path);
            }
        }

        return new Seekable(paths, notify);
    }

    public async ValueTask<int> ReadAsync(Memory<float> samples, CancellationToken cancellationToken)
    {
        int wanted = (int)Math.Min(_bytes.Length, (long)samples.Length * sizeof(float));
        while (Current() is { } stream)
        {
            Memory<byte> room = _bytes.AsMemory(_leftOverBytes..wanted);
            int read = stream.CanSeek ? stream.Read(room.Span) : await stream.ReadAsync(room, cancellationToken);
            if (read == 0)
            {
                NextFile();
            }
            else if (Take(_leftOverBytes + read, samples.Span) is > 0 and int count)
            {
                return count;
            }
        }

        return _hasRead
            ? 0
            : throw new InputException($"{TextFile.Describe(paths[0])} is empty: there are no samples to search.");
    }

    public void Dispose() => _stream?.Dispose();

    private static InputException EndsInsideSample(string name) =>
        new(
            $"{name} ends inside a sample: its length is not a multiple of 4 bytes. "
                + "It must be whole little-endian float32 values.");

    private Stream? Current() =>
        _file == paths.Count
            ? null
            : _stream ??= paths[_file] == TextFile.StandardInput ? Console.OpenStandardInput() : TextFile.Open(paths[_file]);

    private void NextFile()
    {
        if (_leftOverBytes > 0)
        {
            throw EndsInsideSample(Name);
        }

        _stream?.Dispose();
        _stream = null;
        _file++;
    }

    private int Take(int bytes, Span<float> samples)
    {
        (int count, _leftOverBytes) = Math.DivRem(bytes, sizeof(float));
        ReadOnlySpan<float> whole = MemoryMarshal.Cast<byte, float>(_bytes)[..count];
        if (!_hasRead && count > 0)
        {
            CheckFirst(whole);
            _hasRead = true;
        }

        whole.CopyTo(samples);
        _bytes.AsSpan(count * sizeof(float), _leftOverBytes).CopyTo(_bytes);
        return count;
    }

    private void CheckFirst(ReadOnlySpan<float> samples)
    {
        if (InputFiles.FormatOf(MemoryMarshal.AsBytes(samples), Name) != InputFormat.Float32)
        {
            throw new InputException($"{Name} holds text or HDF5, not raw float32 samples. Strain must be given as a file.");
        }

        double[] finite =
        [
            .. samples[..Math.Min(samples.Length, 8192)].ToArray().Where(float.IsFinite).Select(sample => (double)sample),
        ];
        if (finite.Length >= 256
            && finite.Average() is var mean
            && Math.Sqrt(finite.Average(x => Math.Pow(x - mean, 2))) is (< 0.2 or > 5) and var deviation)
        {
            notify(
                $"{Name} starts with a standard deviation of {deviation:G3}. "
                    + "Samples should be little-endian float32 in units of sigma.");
        }
    }

    private sealed class Seekable(IReadOnlyList<string> paths, Action<string> notify)
        : Float32Source(paths, notify),
            ISeekableSource
    {
        public long GapAheadSamples => 0;

        public long Skip(long samples)
        {
            long skipped = 0;
            while (skipped < samples && Current() is { } stream)
            {
                long step = Math.Min(samples - skipped, (stream.Length - stream.Position) / sizeof(float));
                stream.Position += step * sizeof(float);
                skipped += step;
                if (skipped < samples)
                {
                    NextFile();
                }
            }

            return skipped;
        }
    }
}
