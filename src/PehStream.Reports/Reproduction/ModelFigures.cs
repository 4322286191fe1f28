using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Sky;
using PehStream.Formats.Configuration;
using PehStream.Formats.Text;
using PehStream.Inference.Methods;
using PehStream.Reports.Figures;

namespace PehStream.Reports.Reproduction;

/// <summary>Our version of the paper's figures that need no data stream.</summary>
internal static class ModelFigures
{
    private static readonly FigureAxis Redshift = new("redshift z (no unit)", Min: 0, Max: 6);

    public static IEnumerable<Figure> Of(Settings settings, FilterTrials trials) =>
    [
        EvolutionByModel(settings),
        RateByModel(settings),
        RedshiftsByModel(settings),
        ThreeRates(settings),
        TwoPopulations(settings),
        FilterResponse(trials),
        FourFilters(trials),
    ];

    private static Figure EvolutionByModel(Settings settings)
    {
        var figure = new Figure(
            "evolution",
            "The evolution e(z) of the merger rate density, with a delay of 1 Gyr.",
            Redshift,
            new FigureAxis("e(z) (relative to today)", Min: 0));
        return WithEachModel(figure, settings, Redshift, population =>
            Evolution.Of(population.Settings.StarFormation, population.Settings.DelayGyr, population.Cosmology));
    }

    private static Figure RateByModel(Settings settings)
    {
        FigureAxis redshift = Redshift with { IsLog = true, Min = 0.05, Max = 10 };
        var figure = new Figure(
            "rate",
            "The all-sky rate R(z) of mergers within a redshift.",
            redshift,
            new FigureAxis("R(z) (per second)", IsLog: true));
        return WithEachModel(figure, settings, redshift, population => z => population.Settings.R0 * population.Rate.WithinHz(z));
    }

    private static Figure RedshiftsByModel(Settings settings)
    {
        var figure = new Figure(
            "redshifts",
            "The distribution P(z) of the mergers' redshifts.",
            Redshift,
            new FigureAxis("P(z) (per unit z)", Min: 0));
        return WithEachModel(figure, settings, Redshift, population =>
            z => population.Rate.PerRedshiftHz(z) / population.Rate.UniversalHz);
    }

    /// <summary>Adds a curve against redshift for each star formation model.</summary>
    private static Figure WithEachModel(
        Figure figure, Settings settings, FigureAxis axis, Func<Population, Func<double, double>> curveOf)
    {
        double[] redshifts = Figure.LogSteps(Math.Max(0.005, axis.Min), axis.Max, count: 1500);
        foreach (StarFormation model in StarFormations.Histories)
        {
            Settings withModel = settings.WithFirstPopulation(first => first with { StarFormation = model });
            Func<double, double> curve = curveOf(Population.AllOf(withModel)[0]);
            figure.Line(Names.Of(model), Figure.Palette[(int)model], redshifts.Select(z => (z, curve(z))));
        }

        return figure;
    }

    private static Figure ThreeRates(Settings settings)
    {
        Population population = Population.AllOf(settings)[0];
        var figure = new Figure(
            "three-rates",
            "The Euclidean 95% PEH of an optimally oriented pulse, for three rates.",
            new FigureAxis("observation time (s)", IsLog: true),
            new FigureAxis("amplitude (strain)", IsLog: true));
        foreach ((int index, double r0) in new[] { 0.1, 1, 10 }.Select(factor => factor * population.Settings.R0).Index())
        {
            double Strain(double seconds) =>
                settings.Detector.SigmaStrain
                * population.AmplitudeSigma(Horizon.EuclideanDistanceMpc(r0, Horizon.LikelyEps, seconds), antenna: 1);
            figure.Line(
                $"r0 = {r0}", Figure.Palette[index], Figure.LogSteps(1e3, 1e8).Select(seconds => (seconds, Strain(seconds))));
        }

        return figure;
    }

    private static Figure TwoPopulations(Settings settings)
    {
        long samples = settings.DurationSamples ?? 0;
        double[] seconds = Figure.LogSteps(10, Math.Max(100, 1.5 * SampleClock.ToSeconds(samples)));
        var figure = new Figure(
            "two-populations",
            "The records of black hole pairs (bbh) and neutron star pairs (bns), optimally oriented and without noise, "
                + "in their 90% PEH bands.",
            new FigureAxis("observation time (s)", IsLog: true, seconds[0], seconds[^1]),
            new FigureAxis("optimal SNR (no unit)", IsLog: true, Min: 0.01));
        Settings withNeutronStars = SettingsResolver.Apply(settings, ConfigurationFile.Read("neutron-stars"));
        var universe = new Universe(withNeutronStars, settings.Detector.Ifo);
        foreach ((int index, MergerStream stream) in universe.Streams.Index())
        {
            Population population = stream.Population;
            double Snr(double z) =>
                population.AmplitudeSigma(population.Cosmology.LuminosityDistanceMpc(z), antenna: 1)
                * GaussianPulse.SnrPerAmplitude(population.HalfWidthSamples(z));
            double? Edge(double eps, double time) => Horizon.Redshift(population, eps, time) is { } z ? Snr(z) : null;
            (double?, double?) Edges(double time) => (Edge(Horizon.LikelyEps, time), Edge(Horizon.UnlikelyEps, time));

            IEnumerable<(double, double)> records = RecordHistory
                .Running(Mergers(stream, samples), merger => -merger.Redshift)
                .Select(merger => (SampleClock.ToSeconds(merger.Sample), Snr(merger.Redshift)));
            figure.Band(population.Settings.Name, Figure.Palette[index], seconds, Edges);
            figure.Points(null, Figure.Palette[index], records);
        }

        return figure;
    }

    /// <summary>Drawn a stretch at a time, as there are millions.</summary>
    private static IEnumerable<Merger> Mergers(MergerStream stream, long samples)
    {
        const long StepSamples = 1 << 24;
        for (long start = 0; start < samples; start += StepSamples)
        {
            List<Merger> mergers = [];
            stream.Draw(new SampleRange(start, Math.Min(samples, start + StepSamples)), mergers);
            foreach (Merger merger in mergers)
            {
                yield return merger;
            }
        }
    }

    private static Figure FilterResponse(FilterTrials trials)
    {
        float[] samples = trials.Stretch(redshift: 0.4, optimalSnr: 8, trial: 0);
        return new Figure(
            "filter-response",
            "A pulse of optimal SNR 8 at z = 0.4 in noise, and the mean filter's response to it.",
            new FigureAxis("time (s)"),
            new FigureAxis("sample (sigma) and SNR"))
            .Line("samples", Figure.Faint, samples.Select((sample, i) => (SampleClock.ToSeconds(i), (double)sample)))
            .Line(
                "mean filter",
                Figure.Palette[1],
                trials.Scores(FilterKind.Mean, samples).Select(each => (SampleClock.ToSeconds(each.Sample), each.Snr)));
    }

    private static Figure FourFilters(FilterTrials trials)
    {
        double[] redshifts = Figure.LogSteps(0.1, 1.5, 24);
        var figure = new Figure(
            "four-filters",
            "The peak SNR of each filter for an optimally oriented pulse, averaged over noise. Far away, "
                + "each levels off at the peak of the noise alone.",
            Redshift with { IsLog = true, Min = 0.1, Max = 1.5 },
            new FigureAxis("peak SNR (no unit)", IsLog: true));
        foreach (FilterKind kind in new[] { FilterKind.Mean, FilterKind.Norm, FilterKind.Bandpass, FilterKind.Wiener })
        {
            figure.Line(
                Names.Of(kind),
                Figure.Palette[(int)kind],
                redshifts.Select(z => (z, trials.MeanPeak(kind, z, trials.OptimalSnr(z)))));
        }

        return figure.Line("optimal", Figure.Ink, redshifts.Select(z => (z, trials.OptimalSnr(z))), isDashed: true);
    }
}
