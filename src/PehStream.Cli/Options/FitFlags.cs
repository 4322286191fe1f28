using System.CommandLine;
using PehStream.Core.Configuration;
using PehStream.Inference;

namespace PehStream.Cli.Options;

/// <summary>What <c>fit</c> and <c>report</c> can be asked, beyond the choice of estimators.</summary>
internal sealed class FitFlags(Command command)
{
    private readonly MethodFlags _methods = new(command);
    private readonly Option<string?> _selection = command.Text(
        "--selection", "lvk|FILE", "A catalog's chance of detection: the published fit, or your own fit or found injections.");
    private readonly Option<string[]> _runs = command.List(
        "--observing-runs", "O3,O4a", "The runs of --selection to fit. Default: those that the catalog spans.");
    private readonly Option<string?> _selectionFar = command.Text(
        "--selection-far", "PER_YEAR", "The false-alarm rate under which an injection of --selection is found. Default: 1.");
    private readonly Option<string?> _maxDistance = command.Text(
        "--max-distance", "MPC", "Where a catalog of distances stops being complete. Default: past its ten nearest.");
    private readonly Option<string?> _minAmplitude = command.Text(
        "--min-amplitude", "VALUE", "Where a catalog of brightnesses stops being complete. Default: its median.");
    private readonly Option<bool> _kappa = command.Switch("--kappa", "Also fit r0 jointly with the slope of e(z) = (1+z)^kappa.");
    private readonly Option<string?> _forecast = command.Text(
        "--forecast", "30d", "The live time to forecast. Default: as long again.");
    private readonly Option<string?> _above = command.Text(
        "--above", "VALUE", "Also forecast an event beyond this level, in the unit of the records.");

    /// <summary>The files that are read, which no output may replace.</summary>
    public IEnumerable<string> Inputs(ParseResult parsed) => parsed.GetValue(_selection) is { } file ? [file] : [];

    public FitOptions Read(ParseResult parsed) => _methods.Read(parsed) with
    {
        Selection = parsed.GetValue(_selection),
        ObservingRuns = [.. parsed.All(_runs).SelectMany(list => list.Split(','))],
        SelectionFarPerYear = parsed.Number(_selectionFar, Limits.FarPerYear),
        MaxDistanceMpc = parsed.Number(_maxDistance, Limits.DistanceMpc),
        MinBrightness = parsed.Number(_minAmplitude, Limits.Brightness),
        FitsKappa = parsed.GetValue(_kappa),
        ForecastSeconds = parsed.Seconds(_forecast),
        ForecastLevel = parsed.Number(_above, Limits.Brightness),
    };
}
