using PehStream.Core.Randomness;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Detectors.Strain;

/// <summary>The form of a glitch in time, at a height of about 1.</summary>
internal abstract record GlitchShape
{
    /// <summary>No shape reaches further from its centre.</summary>
    public const int LongestHalfSeconds = 2;

    /// <summary>As the truth table names it.</summary>
    public abstract string Kind { get; }

    /// <summary>It is nothing beyond this time from its centre.</summary>
    public abstract double HalfSeconds { get; }

    public abstract double At(double seconds);

    /// <summary>Uniform on a logarithmic axis.</summary>
    public static double DrawBetween(double low, double high, ref SplitMix random) =>
        low * Math.Pow(high / low, random.NextUniform());

    /// <summary>A sine-Gaussian: a cycle or two of one tone.</summary>
    internal sealed record Blip(double Hz, double Quality, double PhaseRadians) : GlitchShape
    {
        /// <summary>The envelope is then 1e-11, so even the loudest ends far below the noise.</summary>
        private const double Widths = 5;

        public override string Kind => "blip";

        public override double HalfSeconds => Widths * WidthSeconds;

        private double WidthSeconds => Quality / (Math.Sqrt(2) * Math.PI * Hz);

        public static Blip Draw(ref SplitMix random) => Draw(hz: (30, 250), quality: (2, 5), ref random);

        public static Blip Draw((double Low, double High) hz, (double Low, double High) quality, ref SplitMix random) => new(
            DrawBetween(hz.Low, hz.High, ref random),
            DrawBetween(quality.Low, quality.High, ref random),
            Math.Tau * random.NextUniform());

        public override double At(double seconds)
        {
            double widths = seconds / WidthSeconds;
            return Math.Exp(-widths * widths) * Math.Cos((Math.Tau * Hz * seconds) + PhaseRadians);
        }
    }

    /// <summary>
    /// Light scattered off a surface in half a swing. Its frequency follows the surface's speed, up from zero and down again.
    /// </summary>
    internal sealed record Arch(double TopHz, double Seconds, double PhaseRadians) : GlitchShape
    {
        public override string Kind => "scattering";

        public override double HalfSeconds => Seconds / 2;

        public static Arch Draw(ref SplitMix random) =>
            new(DrawBetween(20, 36, ref random), DrawBetween(1.5, 3.5, ref random), Math.Tau * random.NextUniform());

        public override double At(double seconds)
        {
            double cycles = TopHz * Seconds / Math.PI * Math.Sin(Math.PI * seconds / Seconds);
            double envelope = Fade.At(Math.Abs(seconds), silent: HalfSeconds, full: HalfSeconds / 2);
            return envelope * Math.Cos((Math.Tau * cycles) + PhaseRadians);
        }
    }

    /// <summary>A crack that fills the band, on a slow thump of the same height.</summary>
    internal sealed record Loud(Blip Crack, Blip Thump) : GlitchShape
    {
        public override string Kind => "loud";

        public override double HalfSeconds => Math.Max(Crack.HalfSeconds, Thump.HalfSeconds);

        public static Loud Draw(ref SplitMix random) => new(
            Blip.Draw(hz: (60, 150), quality: (1, 2), ref random), Blip.Draw(hz: (15, 30), quality: (4, 8), ref random));

        public override double At(double seconds) => Crack.At(seconds) + Thump.At(seconds);
    }
}
