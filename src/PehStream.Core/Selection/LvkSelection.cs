using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Core.Selection;

/// <summary>
/// The observing runs of LIGO, Virgo and KAGRA. The figures are those that Lorenzo-Medina and Dent (arXiv:2408.13383) publish
/// with their package cbc_pdet.
/// </summary>
internal static class LvkSelection
{
    public const string Name = "lvk";

    private static readonly DetectionFit O3 = new()
    {
        D0 = 75.1789746,
        Mass = (B: 0.00430960789, L: 0.00541416328, C: 0.352744272, Mu: 214.556154, Sigma: 0.908983598),
        Asymmetry = (A01: -0.139002716, A11: -0.00793094088, A21: 1.96840299e-05),
        Spin = (C01: -0.0853972407, C11: 0.000836371645, D11: 0.0767445002),
        Fall = (Gamma: -0.714005441, Delta: 0.398045494),
        Ceiling = (Highest: 0.967, B1: 0.558457688, Mu: 415.377585, Sigma: -0.309297924),
    };

    private static readonly DetectionFit O4a = new()
    {
        D0 = 83.40549705,
        Mass = (B: 0.003089912482, L: -0.04901743483, C: 0.3052639447, Mu: 226.5935889, Sigma: 0.8300171198),
        Asymmetry = (A01: -0.4124751906, A11: -0.002357453487, A21: 1.023409874e-06),
        Spin = (C01: -0.05234836103, C11: 0.0008308429649, D11: 0.06281464215),
        Fall = (Gamma: -0.1317844176, Delta: 0.2762104727),
        Ceiling = (Highest: 0.831, B1: 0.9756097561, Mu: 1611.621844, Sigma: 1.012203732),
    };

    private static readonly DetectionFit O4b = new()
    {
        D0 = 71.83564297,
        Mass = (B: 0.003077610344, L: -0.05525700912, C: 0.3123199804, Mu: 240.9612131, Sigma: 0.7929241648),
        Asymmetry = (A01: -0.3884263182, A11: -0.002461651142, A21: 1.244349673e-06),
        Spin = (C01: -0.1264671515, C11: 0.0006708148568, D11: 0.08412447372),
        Fall = (Gamma: -0.1972323717, Delta: 0.1914698173),
        Ceiling = (Highest: 0.887, B1: 0.9756097561, Mu: 1828.733651, Sigma: 1.148609055),
    };

    public static SelectionFunction Function { get; } = new(
        Name,
        "the fit of Lorenzo-Medina and Dent (arXiv:2408.13383) to the LIGO-Virgo-KAGRA searches",
        [
            Run("O1", 1126051217, 1137254417, years: 0.1331507, O3 with { D0 = 49.15335834 }),
            Run("O2", 1164556817, 1187733618, years: 0.323288, O3 with { D0 = 48.27207691 }),
            Run("O3", 1238166018, 1269363618, years: 0.91101, O3),
            Run("O4a", 1368975618, 1389456018, years: 0.6489847, O4a),
            Run("O4b", 1396796418, 1422118818, years: 0.8024184, O4b),
        ],
        DetectionFit.FarPerYear);

    /// <summary>What a fit with any selection assumes unless told otherwise: GWTC-3's cosmology, masses and evolution.</summary>
    public static Settings Defaults { get; } = new()
    {
        Cosmology = new CosmologySettings { HubbleKmPerSecondPerMpc = 67.9, OmegaMatter = 0.3065 },
        Populations = [new PopulationSettings { Masses = MassModel.Gwtc3, StarFormation = StarFormation.PowerLaw }],
    };

    private static ObservingRun Run(string name, double startGps, double endGps, double years, DetectionFit fit) =>
        new(name, new Segment(startGps, endGps), years * SampleClock.SecondsPerYear, fit);
}
