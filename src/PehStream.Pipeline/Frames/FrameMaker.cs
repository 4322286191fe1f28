using System.Numerics.Tensors;
using PehStream.Core.Batches;
using PehStream.Core.Configuration;
using PehStream.Formats.Frames;

namespace PehStream.Pipeline.Frames;

/// <summary>
/// Turns one detector's strain into the bytes of frames. Time without data is zero, and the state vector says so.
/// </summary>
internal sealed class FrameMaker(string ifo, IRawStrain source, FrameSettings frames, long startGps)
{
    private readonly double[] _strain = new double[frames.Seconds * source.RateHz];
    private readonly uint[] _state = new uint[frames.Seconds * StateVector.RateHz];

    public long BytesPerSecond => sizeof(double) * source.RateHz;

    public void Write(FrameSpan span, Stream output)
    {
        Memory<double> strain = _strain.AsMemory(0, span.Seconds * source.RateHz);
        Memory<uint> state = _state.AsMemory(0, span.Seconds * StateVector.RateHz);
        source.Read(span.StartSecond * source.RateHz, strain.Span);
        MarkState(strain.Span, state.Span);

        long number = span.StartSecond / frames.Seconds;
        var frame = new StrainFrame(ifo, startGps + span.StartSecond, number, source.RateHz, strain, state);
        if (frames.Format == FrameFormat.Gwf)
        {
            GwfWriter.Write(output, frame);
        }
        else
        {
            Hdf5FrameWriter.Write(output, frame);
        }
    }

    private static void MarkState(Span<double> strain, Span<uint> state)
    {
        int samplesPerState = strain.Length / state.Length;
        for (int i = 0; i < state.Length; i++)
        {
            Span<double> part = strain.Slice(i * samplesPerState, samplesPerState);
            bool hasData = double.IsFinite(TensorPrimitives.Sum<double>(part));
            state[i] = hasData ? StateVector.Observing : StateVector.NotObserving;
            if (!hasData)
            {
                part.Clear();
            }
        }
    }
}
