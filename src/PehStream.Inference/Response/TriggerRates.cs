namespace PehStream.Inference.Response;

/// <summary>One kind of trigger, by SNR and by amplitude.</summary>
internal sealed record TriggerRates(Spectrum BySnr, Spectrum ByAmplitude)
{
    public static TriggerRates None(Axis snr) => new(Empty(snr), Empty(Axis.Amplitude));

    private static Spectrum Empty(Axis axis) => new(axis, new double[axis.Bins]);
}
