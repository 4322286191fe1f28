using System.Runtime.InteropServices;
using PehStream.Core;
using PehStream.Core.Batches;
using PehStream.Core.Signal;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

/// <summary>Raw little-endian float32 samples from files, one after another, or from a pipe.</summary>
internal class Float32Source(IReadOnlyList<string> paths, Action<string> notify) : ISampleSource, IDisposable
{
    private const int BufferBytes = 1 << 20;

    // Samples in units of sigma have a standard deviation near 1, which the start of the input is enough to show.
    private const int MinSamplesToJudge = 256;
    private const int MaxSamplesToJudge = 8192;
    private const double MinLikelyDeviation = 0.2;
    private const double MaxLikelyDeviation = 5;

    private readonly byte[] _bytes = new byte[BufferBytes];
    private Stream? _stream;
    private int _file;
    private int _leftOverBytes;
    private bool _hasRead;

    /// <summary>Whether the input has ended without a single sample.</summary>
    public bool IsEmpty => !HasFile && !_hasRead;

    private bool HasFile => _file < paths.Count;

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
        int wantedBytes = (int)Math.Min(_bytes.Length, (long)samples.Length * sizeof(float));
        while (HasFile)
        {
            Stream stream = CurrentStream();
            Memory<byte> room = _bytes.AsMemory(_leftOverBytes..wantedBytes);
            int readBytes = stream.CanSeek ? stream.Read(room.Span) : await stream.ReadAsync(room, cancellationToken);
            if (readBytes == 0)
            {
                NextFile();
                continue;
            }

            int count = Take(_leftOverBytes + readBytes, samples.Span);
            if (count > 0)
            {
                return count;
            }
        }

        if (!_hasRead)
        {
            throw new InputException($"{TextFile.Describe(paths[0])} is empty: there are no samples to search.");
        }

        return 0;
    }

    public void Dispose() => _stream?.Dispose();

    private static InputException EndsInsideSample(string name) =>
        new(
            $"{name} ends inside a sample: its length is not a multiple of 4 bytes. "
                + "It must be whole little-endian float32 values.");

    private Stream CurrentStream()
    {
        _stream ??= paths[_file] == TextFile.StandardInput ? Console.OpenStandardInput() : TextFile.Open(paths[_file]);
        return _stream;
    }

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
        int count = bytes / sizeof(float);
        _leftOverBytes = bytes % sizeof(float);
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
            throw new InputException($"{Name} holds text, NumPy, GWF or HDF5, not raw float32. Strain must be given as a file.");
        }

        float[] head = samples[..Math.Min(samples.Length, MaxSamplesToJudge)].ToArray();
        double[] finite = [.. head.Where(float.IsFinite).Select(sample => (double)sample)];
        if (finite.Length < MinSamplesToJudge)
        {
            return;
        }

        double mean = finite.Average();
        double variance = finite.Average(sample => Math.Pow(sample - mean, 2));
        double deviation = Math.Sqrt(variance);
        if (deviation is < MinLikelyDeviation or > MaxLikelyDeviation)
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
        public long Skip(long samples)
        {
            long skipped = 0;
            while (skipped < samples && HasFile)
            {
                Stream stream = CurrentStream();
                long samplesLeftInFile = (stream.Length - stream.Position) / sizeof(float);
                long step = Math.Min(samples - skipped, samplesLeftInFile);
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
