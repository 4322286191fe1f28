using PehStream.Core.Selection;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Inference.Selection;

/// <summary>Finds the events that a fit counts and its selection does not, and those that it loses.</summary>
/// <param name="selection">With the catalog's rows.</param>
/// <param name="masses">The population's.</param>
/// <param name="askedLimitMpc">The user's limit on the distance, if any.</param>
/// <param name="limitMpc">The limit in force.</param>
/// <param name="counted">How many events the fit counts.</param>
internal sealed class RowCheck(
    CatalogSelection selection, MassFunction masses, double? askedLimitMpc, double limitMpc, int counted)
{
    /// <summary>No neutron star is heavier.</summary>
    private const double NeutronStarSolar = 3;

    private const int MostNames = 3;

    public void AddTo(FitResult result)
    {
        CatalogRow[] inRuns = [.. selection.Rows.Where(row => selection.Runs.Any(run => run.Contains(row.TimeGps)))];
        CheckCounted(result, [.. inRuns.Where(row => row.IsWanted && row.DistanceMpc <= limitMpc)]);
        CheckLost(result, [.. inRuns.Where(row => !IsAboveThreshold(row) && !IsOutsideMasses(row))]);

        bool IsInNoRun(CatalogRow row) => !selection.Function.Runs.Any(run => run.Contains(row.TimeGps));
        Warn(
            result,
            selection.Rows.Where(row => row is { IsWanted: true, DistanceMpc: not null } && IsInNoRun(row)),
            "outside every run of the selection",
            "They are left out.");
    }

    private void CheckCounted(FitResult result, CatalogRow[] rows)
    {
        Warn(
            result,
            rows.Where(IsAboveThreshold),
            $"with a false-alarm rate of {selection.Function.FarPerYear} a year or more",
            $"The selection does not cover them, so r0 is too high. Give `Conditions` 'far<{selection.Function.FarPerYear}'.");
        Warn(
            result,
            rows.Where(HasNeutronStar),
            $"with a body under {NeutronStarSolar} suns, where the mass function has none",
            $"They make r0 too high, that of the records most of all. Give `Conditions` 'mass_2_source>{NeutronStarSolar}'.");

        // Errors of measurement carry a few events over any edge.
        WarnIfMany(
            result,
            rows.Where(row => IsOutsideMasses(row) && !HasNeutronStar(row)),
            $"with a mass outside the mass function's {masses.Range.LowestSolar} to {masses.Range.HighestSolar} suns",
            "They are counted.");
    }

    /// <summary>The rows are those that the selection would count, for all that the catalog says.</summary>
    private void CheckLost(FitResult result, CatalogRow[] rows)
    {
        const string Effect = "If they are mergers of this population, r0 is too low.";
        Warn(result, rows.Where(row => row is { IsWanted: true, DistanceMpc: null }), "left out for lack of a distance", Effect);
        Warn(
            result,
            rows.Where(row => row.IsWanted && row.DistanceMpc > limitMpc && !(row.DistanceMpc > askedLimitMpc)),
            $"beyond {limitMpc:F0} Mpc, where the selection ends",
            "They are left out. Check the unit of the distances.");

        CatalogRow[] dropped = [.. rows.Where(row => !row.IsWanted && !(row.DistanceMpc > limitMpc))];
        int unrated = selection.Rows.Any(row => row.FarPerYear is not null) ? dropped.Count(row => row.FarPerYear is null) : 0;
        string blanks = unrated > 0 ? $" Of these, {unrated} have no false-alarm rate, and a blank fails any condition." : "";
        WarnIfMany(result, dropped, "dropped by `Conditions`, which the selection may count", Effect + blanks);
    }

    private bool IsAboveThreshold(CatalogRow row) => row.FarPerYear >= selection.Function.FarPerYear;

    private bool HasNeutronStar(CatalogRow row) =>
        row.LighterSolar <= NeutronStarSolar && masses.Range.LowestSolar > NeutronStarSolar;

    private bool IsOutsideMasses(CatalogRow row) =>
        row.LighterSolar < masses.Range.LowestSolar || row.HeavierSolar > masses.Range.HighestSolar;

    private static void Warn(FitResult result, IEnumerable<CatalogRow> rows, string which, string effect) =>
        result.Warnings.AddRange(Sentences([.. rows], which, effect));

    /// <summary>Too few to move the count by a third of its standard deviation are only noted.</summary>
    private void WarnIfMany(FitResult result, IEnumerable<CatalogRow> rows, string which, string effect)
    {
        CatalogRow[] all = [.. rows];
        List<string> messages = all.Length > Math.Sqrt(counted) / 3 ? result.Warnings : result.Assumptions;
        messages.AddRange(Sentences(all, which, effect));
    }

    private static IEnumerable<string> Sentences(CatalogRow[] rows, string which, string effect)
    {
        if (rows.Length > 0)
        {
            string names = string.Join(", ", rows.Take(MostNames).Select(NameOf));
            string more = rows.Length > MostNames ? $" and {rows.Length - MostNames:N0} more" : "";
            yield return $"Events {which}: {names}{more}. {effect}";
        }
    }

    /// <summary>A catalog's names could hold escape sequences, or the backquotes that mark an option.</summary>
    private static string NameOf(CatalogRow row) => string.IsNullOrEmpty(row.Name)
        ? $"GPS {row.TimeGps:F0}"
        : string.Concat(row.Name.Select(letter => char.IsControl(letter) || letter == '`' ? ' ' : letter));
}
