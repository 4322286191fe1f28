namespace PehStream.TestSupport;

/// <summary>Emulated strain with nothing in it but one loud merger, and a search with its template.</summary>
public static class LoudMerger
{
    private const string Table = "time,mass1,mass2,distance,ra,dec,psi,inclination,phase\n40,30,25,800,1,0.5,0,0,0\n";

    /// <summary>The arguments of such a run. The merger is at GPS 40, and its file goes into the folder.</summary>
    public static string[] Arguments(TempFolder folder) =>
    [
        "--config", "o4", "--masses", "30,25", "--inject", folder.Write("merger.csv", Table),
        "--set", "population.bbh.r0=0", "--set", "detector.duty_cycle=1", "--set", "detector.glitch_rate_hz=0",
        "--set", "detector.range_drift=0",
    ];
}
