using PehStream.Core.Configuration;
using PehStream.Core.Sky;
using PehStream.Inference.Response;

namespace PehStream.Inference.Ensembles;

/// <summary>The rate of a run's triggers from noise, mergers and glitches together, in cells of SNR and amplitude.</summary>
internal sealed class TriggerDistribution
{
    private readonly Cell[] _cells;
    private readonly double[] _cumulativeHz;

    public TriggerDistribution(Settings settings, ChainResponse response)
    {
        var rates = RatesByCell(settings, response).Where(cell => cell.Value.Hz > 0).OrderByDescending(cell => cell.Key).ToList();
        _cells = new Cell[rates.Count];
        _cumulativeHz = new double[rates.Count];
        for (int i = 0; i < rates.Count; i++)
        {
            (short snrBin, short amplitudeBin) = rates[i].Key;
            (double hz, double matchedHz) = rates[i].Value;
            TotalHz += hz;
            _cells[i] = new Cell(snrBin, amplitudeBin, (float)(matchedHz / hz));
            _cumulativeHz[i] = TotalHz;
        }
    }

    public double TotalHz { get; }

    /// <summary>Turns a uniform number from 0 to 1 into a cell, with a chance in proportion to its rate.</summary>
    public Cell CellAt(double uniform)
    {
        int found = Array.BinarySearch(_cumulativeHz, uniform * TotalHz);
        return _cells[found < 0 ? ~found : found];
    }

    private static Dictionary<(short SnrBin, short AmplitudeBin), (double Hz, double MatchedHz)> RatesByCell(
        Settings settings, ChainResponse response)
    {
        Dictionary<(short SnrBin, short AmplitudeBin), (double Hz, double MatchedHz)> rates = [];
        var sources = Noise(response).Concat(Mergers(settings, response)).Concat(Glitches(settings.Detector, response));
        foreach ((ResponseDraw[] draws, double weight) in sources)
        {
            foreach (ResponseDraw draw in draws)
            {
                (short, short) cell = (draw.SnrBin, draw.AmplitudeBin);
                (double hz, double matchedHz) = rates.GetValueOrDefault(cell);
                rates[cell] = (hz + (weight * draw.Hz), matchedHz + (weight * draw.MatchedHz));
            }
        }

        return rates;
    }

    private static IEnumerable<(ResponseDraw[] Draws, double Weight)> Noise(ChainResponse response) =>
        response.NoiseTriggers.Select(set => (set.Draws, 1.0));

    private static IEnumerable<(ResponseDraw[] Draws, double Weight)> Mergers(Settings settings, ChainResponse response)
    {
        foreach ((int index, Population population) in Population.AllOf(settings).Index())
        {
            PopulationSettings own = population.Settings;
            Func<double, double> evolution = Evolution.Of(own.StarFormation, own.DelayGyr, population.Cosmology);

            // The response has already measured the first population.
            IReadOnlyList<DrawSet> sets = index == 0 ? response.MergerTriggers : response.Measure(PulseClass.Of(population));
            foreach (DrawSet set in sets)
            {
                yield return (set.Draws, own.R0 * evolution(set.Redshift));
            }
        }
    }

    private static IEnumerable<(ResponseDraw[] Draws, double Weight)> Glitches(DetectorSettings detector, ChainResponse response)
    {
        DrawSet[] sets = detector.GlitchRateHz > 0 ? response.Measure([PulseClass.OfGlitches(detector)]) : [];
        foreach (DrawSet set in sets)
        {
            // Only a merger counts as a match.
            ResponseDraw[] unmatched = Array.ConvertAll(set.Draws, draw => draw with { MatchedHz = 0 });
            yield return (unmatched, detector.GlitchRateHz);
        }
    }

    /// <summary>A bin of SNR and of amplitude, and the share of its triggers that are matched to a merger.</summary>
    public readonly record struct Cell(short SnrBin, short AmplitudeBin, float MatchedShare);
}
