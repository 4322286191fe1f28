using PehStream.Core.Configuration;

namespace PehStream.Core.Sky;

/// <summary>
/// Where a wave comes from and how it is polarised, as a network sees it. It is fixed to the Earth, so what the detectors
/// hear does not depend on the date.
/// </summary>
internal readonly record struct SkyPosition(
    double SinDeclination, (double Sin, double Cos) Longitude, (double Sin, double Cos) TwoPsi)
{
    public double DeclinationRadians => Math.Asin(SinDeclination);

    /// <summary>From 0 to pi.</summary>
    public double PsiRadians => WithinTurn(Math.Atan2(TwoPsi.Sin, TwoPsi.Cos)) / 2;

    /// <summary>Twice the azimuth is uniform over a whole turn, so it serves as the longitude.</summary>
    public static SkyPosition Of(in Orientation wave) => new(wave.CosTheta, wave.TwoPhi, wave.TwoPsi);

    public static SkyPosition Of(GivenMerger merger) => new(
        Math.Sin(merger.DeclinationRadians),
        Math.SinCos(merger.RightAscensionRadians - SiderealTime.GreenwichRadians(merger.TimeGps)),
        Math.SinCos(2 * merger.PsiRadians));

    public double RightAscensionRadians(double gps) =>
        WithinTurn(Math.Atan2(Longitude.Sin, Longitude.Cos) + SiderealTime.GreenwichRadians(gps));

    private static double WithinTurn(double radians) => radians - (Math.Tau * Math.Floor(radians / Math.Tau));
}
