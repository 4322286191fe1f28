using PehStream.Core.Configuration;
using PehStream.Inference;

namespace PehStream.Reports.Reproduction;

/// <summary>
/// One of the paper's tables of estimates: for each stream and then each of <see cref="PaperValues.Models"/>, r0 over the
/// truth and its 90% error.
/// </summary>
internal sealed record PaperTable(int Number, FitMethod Method, bool SignalsOnly, string Title, double[] Ratios, double[] Errors);

/// <summary>The figures printed in Howell, Coward, Burman and Blair (2007), arXiv:astro-ph/0702468.</summary>
internal static class PaperValues
{
    public const int StreamDays = 120;
    public const double Injections = 527_680;
    public const double WithinRedshift04 = 2200;
    public const double FilterPeakSnr = 5.5;
    public const double RateWithin04Hz = 2.5e-4;
    public const double UniversalRateHz = 0.06;

    public static StarFormation[] Models { get; } =
    [StarFormation.Sf2, StarFormation.Constant, StarFormation.Sf1, StarFormation.Sh];

    public static double[] Triggers { get; } = [38_241, 37_873];

    public static double[] Matched { get; } = [2273, 2173];

    /// <summary>Table 3, by the number of subsets.</summary>
    public static (int First, int Second, double Probability)[] SubsetTests { get; } =
    [(8, 8, 0.36), (10, 11, 0.59), (17, 18, 0.74), (22, 21, 0.81)];

    public static PaperTable[] Tables { get; } =
    [
        new(1, FitMethod.Counts, SignalsOnly: true, "log N - log A, signals only",
            Ratios: [1.00, 1.74, 0.99, 1.46, 1.01, 1.67, 0.99, 1.48],
            Errors: [0.07, 0.11, 0.07, 0.10, 0.07, 0.10, 0.07, 0.10]),
        new(2, FitMethod.Counts, SignalsOnly: false, "log N - log A, with false alarms",
            Ratios: [1.36, 1.96, 1.35, 1.80, 1.28, 1.86, 1.27, 1.77],
            Errors: [0.08, 0.13, 0.08, 0.12, 0.08, 0.13, 0.08, 0.13]),
        new(4, FitMethod.Peh, SignalsOnly: true, "PEH, signals only",
            Ratios: [1.26, 1.43, 1.25, 1.37, 0.84, 0.94, 0.83, 0.92],
            Errors: [0.56, 0.63, 0.56, 0.60, 0.53, 0.57, 0.52, 0.56]),
        new(5, FitMethod.Peh, SignalsOnly: false, "PEH, with false alarms",
            Ratios: [1.43, 1.61, 1.42, 1.55, 0.83, 0.94, 0.82, 0.91],
            Errors: [0.61, 0.71, 0.63, 0.69, 0.51, 0.55, 0.51, 0.54]),
        new(6, FitMethod.Combined, SignalsOnly: true, "both combined, signals only",
            Ratios: [1.00, 1.73, 0.99, 1.45, 1.00, 1.64, 0.98, 1.46],
            Errors: [0.06, 0.10, 0.06, 0.09, 0.06, 0.09, 0.06, 0.09]),
        new(7, FitMethod.Combined, SignalsOnly: false, "both combined, with false alarms",
            Ratios: [1.36, 1.94, 1.35, 1.79, 1.26, 1.81, 1.25, 1.72],
            Errors: [0.07, 0.12, 0.07, 0.11, 0.07, 0.12, 0.07, 0.12]),
    ];
}
