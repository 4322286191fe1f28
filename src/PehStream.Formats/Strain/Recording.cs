using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;
using PehStream.Formats.Strain.Plain;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain;

/// <summary>The strain in some files, sorted out by detector.</summary>
internal sealed class Recording
{
    private readonly StrainStretch[] _stretches;

    public Recording(IEnumerable<StrainStretch> stretches)
    {
        _stretches = [.. stretches.OrderBy(each => each.Header.StartGps)];
        Ifos = DetectorNames.InOrder(_stretches.Select(each => each.Header.Ifo).OfType<string>());
        if (Ifos.Length > 1 && Array.Find(_stretches, each => each.Header.Ifo is null) is { } unnamed)
        {
            throw new InputException(
                $"{unnamed.Path} does not say which detector it is from, and the other files have {string.Join(", ", Ifos)}. "
                    + $"Put the detector in its name, as in {Ifos[0]}-strain{Path.GetExtension(unnamed.Path)}.");
        }
    }

    /// <summary>The detectors that the files name.</summary>
    public string[] Ifos { get; }

    public double StartGps => _stretches[0].Header.StartGps;

    public double EndGps => _stretches.Max(each => each.Header.EndGps);

    /// <summary>In order of their starts.</summary>
    public IEnumerable<StrainStretch> Stretches => _stretches;

    public static Recording Of(InputSettings input)
    {
        List<StrainStretch> stretches = [.. input.Files.SelectMany(path => StrainStretch.AllIn(path, input))];
        UnplacedFiles.ThrowIfAmbiguous(stretches);

        // Each file has been held to a single name already, and text takes any.
        bool isList = input.Channel.Contains(',', StringComparison.Ordinal);
        if (isList && ChannelChoice.UnusedTerm(input.Channel, stretches.ConvertAll(each => each.Strain)) is { } unused)
        {
            throw new InputException($"No input file has the channel {Spelling.Quote(unused)}. Check `Channel`.");
        }

        return new Recording(stretches);
    }

    /// <summary>When the first of a run's detectors starts.</summary>
    public double StartGpsOf(Settings settings) => settings.Ifos.Min(ifo => StretchesOf(ifo, settings)[0].Header.StartGps);

    public StrainTimeline TimelineOf(string ifo, Settings settings, FlagNotices? flags = null)
    {
        var timeline = new StrainTimeline(settings.StartGps) { Flags = flags };
        Array.ForEach(StretchesOf(ifo, settings), timeline.Add);
        return timeline;
    }

    /// <summary>Refuses a network that could have no event.</summary>
    public void ThrowIfNeverTogether(Settings settings)
    {
        StrainStretch[] used = Array.FindAll(_stretches, each => settings.Ifos.Contains(each.Header.Ifo));
        bool anyOverlap = used.Zip(used.Skip(1)).Any(pair => pair.Second.Header.StartGps < pair.First.Header.EndGps);
        if (settings.IsNetwork && !anyOverlap)
        {
            StrainStretch other = used.First(each => each.Header.Ifo != used[0].Header.Ifo);
            throw new InputException(
                $"{other.Path} is {other.Header.Ifo} and {used[0].Path} is {used[0].Header.Ifo}, but they never overlap in time, "
                    + "so there can be no event. Give each a run of its own.");
        }
    }

    /// <summary>A lone detector takes the only one that the files have, by whatever name.</summary>
    private StrainStretch[] StretchesOf(string ifo, Settings settings)
    {
        StrainStretch[] own = !settings.IsNetwork && Ifos.Length <= 1
            ? _stretches
            : Array.FindAll(_stretches, each => each.Header.Ifo == ifo);
        return own.Length > 0 ? own : throw NoStrainOf(ifo);
    }

    public InputException NoStrainOf(string ifo) => new(
        $"The input has no strain of {ifo}{(Ifos.Length > 0 ? $", only of {string.Join(", ", Ifos)}" : "")}. "
            + $"Add its files to `InputFiles`, or change {NetworkKeys.Detectors}.");
}
