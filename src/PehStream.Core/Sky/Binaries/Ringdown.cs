using MathNet.Numerics.Interpolation;
using PehStream.Core.Configuration;

namespace PehStream.Core.Sky.Binaries;

/// <summary>The tone of the black hole that a merger leaves, and its width, in cycles per total mass of the binary.</summary>
internal readonly record struct Ringdown(double ToneMf, double DampingMf)
{
    /// <summary>The fit of the final spin can pass 1, where a black hole would ring for ever.</summary>
    private const double LargestSpin = 0.999;

    /// <summary>A Kerr black hole's fundamental l = m = 2 mode, in units of its own mass, as IMRPhenomD tabulates it.</summary>
    private static readonly (double Spin, double Tone, double Damping)[] Modes =
    [
        (-1, 0.0464014, 0.0140098), (-0.962, 0.0467397, 0.0140256), (-0.922, 0.0471037, 0.0140417),
        (-0.882, 0.0474771, 0.0140572), (-0.842, 0.0478603, 0.0140722), (-0.802, 0.0482539, 0.0140865),
        (-0.762, 0.0486582, 0.0141001), (-0.722, 0.0490739, 0.014113), (-0.682, 0.0495014, 0.0141252),
        (-0.642, 0.0499415, 0.0141365), (-0.602, 0.0503947, 0.0141471), (-0.562, 0.0508618, 0.0141567),
        (-0.522, 0.0513436, 0.0141654), (-0.482, 0.0518408, 0.0141732), (-0.442, 0.0523544, 0.0141799),
        (-0.402, 0.0528853, 0.0141854), (-0.362, 0.0534345, 0.0141899), (-0.322, 0.0540033, 0.014193),
        (-0.282, 0.0545927, 0.0141948), (-0.242, 0.0552043, 0.0141952), (-0.202, 0.0558393, 0.0141939),
        (-0.162, 0.0564996, 0.0141911), (-0.122, 0.0571869, 0.0141863), (-0.082, 0.0579032, 0.0141796),
        (-0.042, 0.0586506, 0.0141707), (-0.002, 0.0594317, 0.0141594), (0.038, 0.0602492, 0.0141455),
        (0.078, 0.0611063, 0.0141286), (0.118, 0.0620064, 0.0141085), (0.158, 0.0629534, 0.0140846),
        (0.198, 0.063952, 0.0140567), (0.238, 0.0650074, 0.014024), (0.278, 0.0661255, 0.013986),
        (0.318, 0.0673134, 0.0139419), (0.358, 0.0685793, 0.0138906), (0.398, 0.0699328, 0.0138309),
        (0.438, 0.0713857, 0.0137615), (0.478, 0.0729518, 0.0136803), (0.518, 0.0746483, 0.0135851),
        (0.558, 0.0764965, 0.0134726), (0.598, 0.0785231, 0.013339), (0.638, 0.0807626, 0.0131786),
        (0.678, 0.0832605, 0.0129839), (0.718, 0.0860784, 0.0127443), (0.758, 0.0893031, 0.0124441),
        (0.798, 0.0930623, 0.0120589), (0.838, 0.0975576, 0.0115492), (0.878, 0.103136, 0.0108435),
        (0.888, 0.104768, 0.0106221), (0.898, 0.106523, 0.0103766), (0.908, 0.108422, 0.0101025),
        (0.918, 0.110493, 0.00979385), (0.928, 0.112769, 0.00944272), (0.938, 0.115302, 0.00903811),
        (0.948, 0.118161, 0.00856403), (0.958, 0.121454, 0.00799576), (0.968, 0.125362, 0.00729164),
        (0.978, 0.130228, 0.00637134), (0.98, 0.131371, 0.00614819), (0.982, 0.132592, 0.00590712),
        (0.984, 0.133904, 0.00564485), (0.986, 0.135325, 0.00535699), (0.988, 0.136881, 0.0050375),
        (0.99, 0.138607, 0.00467763), (0.992, 0.14056, 0.00426389), (0.994, 0.142833, 0.00377349),
        (0.996, 0.1456111, 0.0031618), (0.998, 0.1493707, 0.0023131), (0.999, 0.1521282, 0.0016762),
        (1, 0.1579619, 0.0002908),
    ];

    private static readonly CubicSpline Tone = BySpin(Array.ConvertAll(Modes, mode => mode.Tone));
    private static readonly CubicSpline Damping = BySpin(Array.ConvertAll(Modes, mode => mode.Damping));

    /// <summary>The remnant's spin and mass are the fits of Husa et al. 2016 (arXiv:1508.07250).</summary>
    public static Ringdown Of(Binary binary)
    {
        double spin = Math.Clamp(FinalSpin(binary.Eta, binary.TotalSpin), -LargestSpin, LargestSpin);
        double massShare = 1 - RadiatedShare(binary.Eta, binary.TotalSpin);
        return new Ringdown(Tone.Interpolate(spin) / massShare, Damping.Interpolate(spin) / massShare);
    }

    private static double FinalSpin(double eta, double totalSpin)
    {
        double fromOrbit = Series.At(eta, Math.Sqrt(12), -4.399247300629289, 9.397292189321194, -13.180949901606242);
        double fromSpins = Series.At(
            totalSpin,
            0,
            -0.0850917821418767 - (5.837029316602263 * eta),
            0.1014665242971878 - (2.0967746996832157 * eta),
            -1.3546806617824356 + (4.108962025369336 * eta),
            -0.8676969352555539 + (2.064046835273906 * eta));
        return totalSpin + (eta * (fromOrbit + fromSpins));
    }

    private static double RadiatedShare(double eta, double totalSpin)
    {
        double spin = totalSpin / (1 - (2 * eta));
        double withoutSpin = Series.At(eta, 0, 0.055974469826360077, 0.5809510763115132, -0.9606726679372312, 3.352411249771192);
        double numerator = 1 + (spin * Series.At(eta, -0.0030302335878845507, -2.0066110851351073, 7.7050567802399215));
        double denominator = 1 + (spin * Series.At(eta, -0.6714403054720589, -1.4756929437702908, 7.304676214885011));
        return withoutSpin * numerator / denominator;
    }

    private static CubicSpline BySpin(double[] values) =>
        CubicSpline.InterpolateNaturalSorted(Array.ConvertAll(Modes, mode => mode.Spin), values);
}
