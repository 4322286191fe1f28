namespace PehStream.Core.Configuration;

/// <summary>Where a detector stands, and where its arms point. The figures are those of LALSuite's LALDetectors.h.</summary>
internal sealed record Site(string Ifo, EarthVector VertexMetres, EarthVector XArm, EarthVector YArm)
{
    public const double LightMetresPerSecond = 299_792_458;

    public static IReadOnlyList<Site> All { get; } =
    [
        new(
            "H1",
            VertexMetres: new(-2161414.92636, -3834695.17889, 4600350.22664),
            XArm: new(-0.22389266154, 0.79983062746, 0.55690487831),
            YArm: new(-0.91397818574, 0.02609403989, -0.40492342125)),
        new(
            "L1",
            VertexMetres: new(-74276.0447238, -5496283.71971, 3224257.01744),
            XArm: new(-0.95457412153, -0.14158077340, -0.26218911324),
            YArm: new(0.29774156894, -0.48791033647, -0.82054461286)),
        new(
            "V1",
            VertexMetres: new(4546374.09900, 842989.697626, 4378576.96241),
            XArm: new(-0.70045821479, 0.20848948619, 0.68256166277),
            YArm: new(-0.05379255368, -0.96908180549, 0.24080451708)),
        new(
            "K1",
            VertexMetres: new(-3777336.024, 3484898.411, 3765313.697),
            XArm: new(-0.3759040, -0.8361583, 0.3994189),
            YArm: new(0.7164378, 0.01114076, 0.6975620)),
    ];

    public static bool Exists(string ifo) => All.Any(site => site.Ifo == ifo);

    public static Site Of(string ifo) => All.Single(site => site.Ifo == ifo);

    public double LightSecondsTo(Site other) => VertexMetres.DistanceTo(other.VertexMetres) / LightMetresPerSecond;
}
