using MathNet.Numerics.Statistics;
using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Inference;
using PehStream.Pipeline;
using static PehStream.Tests.Selection.MadeInjections;

namespace PehStream.Tests.Selection;

public sealed class InjectionSelectionTests : IDisposable
{
    private const int Generated = 40_000;
    private const string Columns = "mass1_source,mass2_source,redshift,sampling_pdf";
    private const string Small = $"{Columns}\n30,20,0.1,1e-3\n25,20,0.3,1e-3\n";
    private const string Counted = "# total_generated = 100\n# analysis_time_s = 1e7\n";

    private static readonly MadeInjection[] All = Draw(Generated, seed: 1);
    private static readonly MadeInjection[] Found = [.. All.Where(each => each.IsFound)];
    private static readonly CatalogEvent[] Events = [new(1.24e9, 3000), new(1.25e9, 1500), new(1.26e9, 2500)];

    private readonly TempFolder _folder = new();
    private readonly RateFitter _fitter = new() { Overrides = Overrides };

    public void Dispose() => _folder.Dispose();

    private double PlainGpc3Years => Fit(Preamble(Generated) + Plain(All)).Selection!.Gpc3Years;

    [Fact]
    public void Found_injections_give_the_volume_time_and_the_records_of_the_chance_that_found_them()
    {
        RateFit fitted = _fitter.FitSelected(Events, new FitOptions { Selection = "lvk" });

        RateFit injected = Fit(Preamble(Generated) + Plain(All));

        SelectionSummary selection = injected.Selection!;
        Assert.InRange(selection.RelativeError, 0.005, 0.03);
        Expect.Near(1, selection.Gpc3Years / fitted.Selection!.Gpc3Years, selection.RelativeError);
        Expect.Near(1, injected.Estimates[1].R0.Median / fitted.Estimates[1].R0.Median, selection.RelativeError);
        Assert.Empty(injected.Warnings);
    }

    [Theory]
    [InlineData("either order")]
    [InlineData("detector masses and Gpc")]
    [InlineData("ifar")]
    [InlineData("far in Hz")]
    [InlineData("flag")]
    [InlineData("weights")]
    [InlineData("factors")]
    [InlineData("logarithms")]
    [InlineData("aligned spins")]
    [InlineData("tilted spins")]
    [InlineData("spins outside the density")]
    public void Every_form_of_the_same_injections_gives_the_same_volume_time(string form) =>
        Expect.Relative(PlainGpc3Years, Fit(Preamble(Generated) + InForm(form)).Selection!.Gpc3Years, tolerance: 1e-4);

    [Fact]
    public void One_pair_in_the_other_order_is_a_rounding_and_a_lopsided_mix_is_refused()
    {
        string Swapping(Func<MadeInjection, bool> isSwapped) => Preamble(Generated) + Table(
            Columns, Found, each => isSwapped(each) ? [each.Lighter, each.Heavier, .. Cells(each)[2..]] : Cells(each));

        Expect.Relative(PlainGpc3Years, Fit(Swapping(each => each == Found[0])).Selection!.Gpc3Years, tolerance: 1e-4);
        Expect.Refusal("Put the heavier first", () => Fit(Swapping(each => each.Luck < 0.2)));
    }

    [Fact]
    public void The_threshold_picks_the_found_injections()
    {
        string table = Table($"{Columns},far", Found, each => [.. Cells(each), each.Mass1 > each.Mass2 ? 0.1 : 0.5]);
        string strict = Plain([.. Found.Where(each => each.Mass1 > each.Mass2)]);

        SelectionSummary selection = Fit(Preamble(Generated) + table, farPerYear: 0.25).Selection!;

        Assert.Equal((0.25, Fit(Preamble(Generated) + strict).Selection!.Gpc3Years), (selection.FarPerYear, selection.Gpc3Years));
    }

    [Fact]
    public void The_stated_error_is_the_scatter_between_sets()
    {
        const int Sets = 200;
        const int Each = 1500;
        SelectionSummary[] sets =
            [.. Enumerable.Range(2, Sets).Select(seed => Fit(Preamble(Each) + Plain(Draw(Each, (ulong)seed))).Selection!)];

        double scatter = sets.Select(each => each.Gpc3Years).StandardDeviation();

        Expect.Near(1, scatter / sets.Average(each => each.Gpc3Years * each.RelativeError), 1 / Math.Sqrt(2 * Sets));
    }

    [Fact]
    public void The_error_of_the_injections_adds_to_that_of_the_count()
    {
        const int Count = 400;
        CatalogEvent[] many = [.. Enumerable.Range(0, Count).Select(i => new CatalogEvent(1.24e9 + (7e4 * i), 2000))];

        RateFit fit = Fit(Preamble(1000) + Plain(Draw(1000, seed: 2)), many);

        double deviation = Math.Log(fit.Best!.R0.High / fit.Best.R0.Low) / (2 * 1.645);
        Expect.Relative(double.Hypot(1 / Math.Sqrt(Count), fit.Selection!.RelativeError), deviation, tolerance: 0.02);
    }

    [Fact]
    public void Records_nearer_than_the_injections_get_no_estimate()
    {
        RateFit fit = Fit(Preamble(500) + Plain(Draw(500, seed: 2)), [new(O3.Span.StartGps, 150), .. Events]);

        Assert.Equal([FitMethod.Counts], fit.Estimates.Select(each => each.Method));
        Assert.Contains("too few of the found injections", fit.Skipped.Single().Reason);
    }

    [Fact]
    public void Named_runs_each_have_their_own_draws_and_time()
    {
        string table = Table(
            $"{Columns},run,total_generated,years,start_gps,end_gps",
            Found,
            each => each.Luck < 0.5
                ? [.. Cells(each), "late", Generated / 2, 0.3, 1.255e9, 1.27e9]
                : [.. Cells(each), "early", Generated / 2, 0.1, 1.23e9, 1.255e9]);

        SelectionSummary selection = Fit(table).Selection!;

        Assert.Equal([("early", 2), ("late", 1)], selection.Runs.Select(run => (run.Name, run.Observed)));
        Expect.Near(3, selection.Runs[1].Gpc3Years / selection.Runs[0].Gpc3Years, 3 * 2 * selection.RelativeError);
        Expect.Near(1, selection.Gpc3Years / 0.4 / (PlainGpc3Years / O3.Years), selection.RelativeError);
    }

    [Fact]
    public void A_break_in_the_injections_times_parts_two_runs_and_keeps_their_sum()
    {
        string table = $"# total_generated = {Generated}\n# years = 0.91101\n" + Table(
            $"{Columns},gps_time", Found, each => [.. Cells(each), 1.235e9 + (4e7 * each.Luck) + (each.Luck > 0.75 ? 1e8 : 0)]);

        RateFit fit = Fit(table, [.. Events, new(1.3e9, 900), new(1.37e9, 2000)]);

        Assert.Equal([3, 1], fit.Selection!.Runs.Select(run => run.Observed));
        Expect.Relative(PlainGpc3Years, fit.Selection.Gpc3Years, tolerance: 1e-9);
        Assert.Contains(fit.Warnings, each => each.Contains("outside every run"));
    }

    [Fact]
    public void Injections_without_dates_take_their_place_from_the_catalog_and_any_given_live_time_must_agree()
    {
        string bare = $"# total_generated = {Generated}\n{Plain(All)}";
        var timed = new FitOptions { Selection = _folder.Write("timed.csv", $"# years = 0.91101\n{bare}") };
        var untimed = new FitOptions { Selection = _folder.Write("untimed.csv", bare) };
        Segment[] twice = [new(1.23e9, 1.23e9 + (2 * O3.Seconds))];

        Expect.Relative(PlainGpc3Years, _fitter.FitSelected(Events, timed).Selection!.Gpc3Years, tolerance: 1e-9);
        Expect.Relative(2 * PlainGpc3Years, _fitter.FitDistances(Events, twice, untimed).Selection!.Gpc3Years, tolerance: 1e-9);
        Expect.Refusal("must be of the same data", () => _fitter.FitDistances(Events, twice, timed));
        Expect.Refusal("Say when that was", () => _fitter.FitSelected([.. Events, new(1.4e9, 900)], timed));
        Expect.Refusal("analysis_time_s", () => _fitter.FitSelected(Events, untimed));
    }

    [Theory]
    [InlineData("population.bbh.max_mass=80", "detections lie outside that")]
    [InlineData("cosmology.h0=73", "Set cosmology.h0")]
    public void Injections_that_do_not_suit_the_population_get_a_warning(string setting, string warning)
    {
        string table = Preamble(Generated) + Table($"{Columns},distance", Found, each => [.. Cells(each), each.DistanceMpc]);
        var options = new FitOptions { Selection = _folder.Write("found.csv", table) };

        RateFit fit = new RateFitter { Overrides = [.. Overrides, setting] }.FitSelected(Events, options);

        Assert.Empty(_fitter.FitSelected(Events, options).Warnings);
        Assert.Contains(warning, Assert.Single(fit.Warnings));
    }

    [Theory]
    [InlineData("a,b\n1,2\n", "is not a selection")]
    [InlineData($"{Columns}\n", "no rows")]
    [InlineData(Small, "how many injections were drawn")]
    [InlineData($"# total_generated = 100,000\n{Small}", "no thousands separator")]
    [InlineData($"# total_generated = 100.000\n{Small}", "no thousands separator")]
    [InlineData($"# total_generated = 1\n{Small}", "more than its total_generated")]
    [InlineData($"# total_generated = 2\n{Small}", "every injection as found")]
    [InlineData($"{Counted}{Small}{Counted}{Small}", "more than once")]
    [InlineData($"{Counted}# start_gps = 1e9\n{Small}", "both start_gps and end_gps")]
    [InlineData($"{Counted}# start_gps = 1e9\n# end_gps = 1.001e9\n{Small}", "Check the units")]
    [InlineData($"{Counted}{Small}30,20,0.1,0\n", "line 6: 'sampling_pdf' is 0")]
    [InlineData($"{Counted}{Small}30,,0.1,1\n", "line 6: 'mass2_source' is blank")]
    [InlineData($"{Counted}mass1_source,mass2_source,redshift\n30,20,0.1\n", "no column sampling_pdf")]
    [InlineData($"{Counted}{Columns},spin1z,spin2z\n30,20,0.1,1,0.2,0.1\n", "sampling_pdf_has_spins")]
    [InlineData($"{Counted}# sampling_pdf_has_spins = true\n{Columns},chi_eff\n30,20,0.1,1,0.2\n", "lacks their components")]
    [InlineData($"{Counted}{Columns},far\n30,20,0.1,1,2e-6\n", "far_hz or far_per_year")]
    [InlineData($"{Counted}{Columns},far\n30,20,0.1,1,5\n", "was found")]
    [InlineData($"{Counted}{Columns},found\n30,20,0.1,1,maybe\n", "must be 1, 0, true or false")]
    [InlineData($"{Counted}{Columns},ifar,name,optimal_snr_net\n30,20,0.1,1,0,o1,12\n", "semianalytic")]
    [InlineData($"{Counted}{Columns},run\n30,20,0.1,1,a\n30,20,0.1,1,b\n", "give total_generated as a column")]
    [InlineData($"{Columns},run,total_generated\n30,20,0.1,1,a,9\n30,20,0.1,1,b,9\n", "overlap or have no dates")]
    [InlineData($"{Columns},total_generated\n30,20,0.1,1,9\n30,20,0.1,1,8\n", "changes within one run")]
    [InlineData($"{Counted}{Columns}\n1.4,1.3,0.01,1\n", "no found injection within the population")]
    public void What_cannot_be_read_rightly_is_refused(string table, string cause) => Expect.Refusal(cause, () => Fit(table));

    [Fact]
    public void One_pair_of_masses_has_no_density_to_weigh_injections_by() => Expect.Refusal(
        "one pair of masses",
        () => new RateFitter { Overrides = ["population.bbh.mass1=30"] }
            .FitSelected(Events, new FitOptions { Selection = _folder.Write("found.csv", Counted + Small) }));

    [TheoryNeeding(Need.Python)]
    [InlineData("<")]
    [InlineData(">")]
    public async Task Both_HDF5_layouts_give_the_volume_time_of_the_text_in_either_byte_order(string byteOrder)
    {
        const string Script = """
            import sys, h5py, numpy as np
            rows = np.genfromtxt(sys.argv[1], delimiter=",", names=True)
            columns = {name: rows[name].astype(sys.argv[5] + "f8") for name in rows.dtype.names}
            ifar = columns.pop("ifar")
            with h5py.File(sys.argv[2], "w") as file:
                group = file.create_group("injections")
                for name, values in {**columns, "ifar_gstlal": ifar, "ifar_cwb": np.zeros(len(rows), "f4")}.items():
                    group.create_dataset(name, data=values, compression="gzip")
                group["name"], group["optimal_snr_net"] = np.full(len(rows), b"o3"), np.full(len(rows), 9.0)
                group.attrs.update(total_generated=len(rows), analysis_time_s=float(sys.argv[4]))
            joint = "lnpdraw_mass1_source_mass2_source_redshift_spin1x_spin1y_spin1z_spin2x_spin2y_spin2z"
            columns[joint] = np.log(2 * columns.pop("sampling_pdf"))
            columns["weights"] = np.full(len(rows), 2, sys.argv[5] + "u2")
            columns["o3_mbta_far"] = np.where(ifar > 1, 0.1, np.inf).astype(sys.argv[5] + "f4")
            with h5py.File(sys.argv[3], "w") as file:
                file["events"] = np.rec.fromarrays(list(columns.values()), names=list(columns))
                file.attrs.update(total_generated=len(rows), total_analysis_time=float(sys.argv[4]))
            """;
        string text = _folder.Write("all.csv", Table(
            $"{Columns},spin1x,spin1y,spin1z,spin2x,spin2y,spin2z,ifar", All, each => [.. Tilted(each), each.IsFound ? 5 : 0]));
        string[] files = [_folder["group.hdf5"], _folder["records.hdf"]];

        await Python.RunAsync(["-c", Script, text, .. files, FormattableString.Invariant($"{O3.Seconds}"), byteOrder]);

        Assert.All(files, file => Expect.Relative(
            PlainGpc3Years, _fitter.FitSelected(Events, new FitOptions { Selection = file }).Selection!.Gpc3Years, 1e-4));
    }

    private static object[] Cells(MadeInjection each, double scale = 1) =>
        [each.Heavier, each.Lighter, each.Redshift, 2 * Density * scale];

    /// <summary>With the density of isotropic spins of a uniform size up to 0.5.</summary>
    private static object[] Tilted(MadeInjection each)
    {
        double size = 0.5 * each.Luck;
        double density = 1 / (4 * Math.PI * size * size * 0.5) / (4 * Math.PI * 0.5 * 0.5 * 0.5);
        return [.. Cells(each, density), 0.6 * size, 0, 0.8 * size, 0, 0.3, -0.4];
    }

    private static object[] AtDetector(MadeInjection each)
    {
        const double Step = 1e-6;
        double stretch = 1 + each.Redshift;
        double gpcPerRedshift = (Cosmology.LuminosityDistanceMpc(each.Redshift + Step) - each.DistanceMpc) / Step / 1000;
        double density = 2 * Density / (stretch * stretch * gpcPerRedshift);
        return [stretch * each.Heavier, stretch * each.Lighter, each.DistanceMpc / 1000, density];
    }

    private static double FarPerYear(MadeInjection each) => each.IsFound ? 0.9 : each.Luck < 0.5 ? 1.1 : double.PositiveInfinity;

    private static string InForm(string form) => form switch
    {
        "either order" => Table(Columns, Found, each => [each.Mass1, each.Mass2, each.Redshift, Density]),
        "detector masses and Gpc" => Table("mass1_detector,mass2_detector,distance (Gpc),sampling_pdf", Found, AtDetector),
        "ifar" => Table(
            $"{Columns},ifar_a,ifar_b",
            All,
            each => [.. Cells(each), each.IsFound && each.Luck < 0.5 ? 2 : 0, each.IsFound && each.Luck > 0.4 ? 9 : 0.9]),
        "far in Hz" => Table(
            $"{Columns},far_hz",
            All,
            each => [.. Cells(each), FarPerYear(each) / SampleClock.SecondsPerYear]),
        "flag" => Table($"{Columns},found", All, each => [.. Cells(each), each.IsFound]),
        "weights" => Table($"{Columns},mixture_weight", Found, each => [.. Cells(each, each.Luck), each.Luck]),
        "factors" => Table(
            $"{Columns},mass1_source_mass2_source_sampling_pdf,redshift_sampling_pdf,spin1z,spin2z",
            Found,
            each => [.. Cells(each, 77), 2 * Density * MaxRedshift, 1 / MaxRedshift, 0.1, 0.2]),
        "logarithms" => Table(
            "mass1_source,mass2_source,z,lnpdraw_mass1_source,lnpdraw_mass2_source_GIVEN_mass1_source,lnpdraw_z",
            Found,
            each => [.. Cells(each)[..3], Math.Log(Density), Math.Log(8), Math.Log(0.25)]),
        "aligned spins" => "# sampling_pdf_has_spins = true\n"
            + Table($"{Columns},spin1z,spin2z", Found, each => [.. Cells(each, 1 / 0.8 / 0.8), 0.4 * each.Luck, -0.4]),
        "tilted spins" => "# sampling_pdf_has_spins = true\n"
            + Table($"{Columns},spin1x,spin1y,spin1z,spin2x,spin2y,spin2z", Found, Tilted),
        _ => "# sampling_pdf_has_spins = false\n" + Table($"{Columns},spin1z,spin2z", Found, each => [.. Cells(each), 0.1, 0.2]),
    };

    private RateFit Fit(string table, CatalogEvent[]? events = null, double? farPerYear = null) => _fitter.FitSelected(
        events ?? Events, new FitOptions { Selection = _folder.Write("found.csv", table), SelectionFarPerYear = farPerYear });
}
