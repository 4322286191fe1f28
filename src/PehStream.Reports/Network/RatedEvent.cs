using PehStream.Core.Results;
using PehStream.Inference;

namespace PehStream.Reports.Network;

/// <summary>An event as a report shows it.</summary>
/// <param name="Event">With its false-alarm rate from the whole run.</param>
/// <param name="AstrophysicalChance">Its p_astro, if the fit has one for it.</param>
/// <param name="IsBeyondSlides">Whether no slid event is as loud, so that its false-alarm rate is only a limit.</param>
internal sealed record RatedEvent(NetworkEvent Event, double? AstrophysicalChance, bool IsBeyondSlides)
{
    public double InverseFalseAlarmSeconds => 1 / Event.FalseAlarmHz;

    /// <summary>The events that a fit was given, the most significant first.</summary>
    public static RatedEvent[] AllOf(FitResult result, Observation.OfEvents observation, Fitter fitter)
    {
        var options = new FitOptions { SignalsOnly = result.SignalsOnly, Models = result.Best is { } best ? [best.Model] : [] };
        Dictionary<long, double?> chancesById =
            fitter.Significances(observation, options).ToDictionary(each => each.Id, each => each.AstrophysicalChance);
        Dictionary<string, FalseAlarmCurve> curves = observation.Background.FalseAlarms(observation.Settings.Ifos);

        return
        [
            .. observation.Catalog()
                .Where(each => chancesById.ContainsKey(each.Id))
                .OrderBy(each => each.FalseAlarmHz)
                .ThenByDescending(each => each.Rank)
                .Select(each => new RatedEvent(each, chancesById[each.Id], IsBeyond(each, curves))),
        ];
    }

    /// <summary>The event nearest to a time, without a p_astro.</summary>
    public static RatedEvent Nearest(double timeGps, Observation.OfEvents observation)
    {
        NetworkEvent found = observation.Catalog().OrderBy(each => Math.Abs(each.TimeGps - timeGps)).First();
        return new RatedEvent(found, null, IsBeyond(found, observation.Background.FalseAlarms(observation.Settings.Ifos)));
    }

    private static bool IsBeyond(NetworkEvent found, Dictionary<string, FalseAlarmCurve> curves) =>
        curves.GetValueOrDefault(found.LiveIfos)?.IsBeyondSlides(found.Rank) == true;
}
