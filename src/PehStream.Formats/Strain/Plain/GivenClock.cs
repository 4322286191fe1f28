using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Strain.Plain;

/// <summary>What says when a stretch of strain starts.</summary>
internal enum StartSource
{
    File,
    FileName,
    User,

    /// <summary>Nothing does, so its times count from GPS 0.</summary>
    None,
}

/// <summary>The rate and the start that the user gave, for files that have none.</summary>
/// <param name="RateHz">Samples per second.</param>
/// <param name="StartGps">The time of the first sample.</param>
internal readonly partial record struct GivenClock(double? RateHz, double? StartGps)
{
    /// <summary>Gives a file's series what they lack of a rate and a GPS time.</summary>
    public (List<StoredSeries> Series, StartSource Source) Place(List<StoredSeries> series, string path)
    {
        ThrowIfRateDiffers(series, path);
        if (series[0].Rows is not { LacksGps: true })
        {
            return (series, StartSource.File);
        }

        if (double.IsNaN(series[0].RateHz))
        {
            double rateHz = RateOfUntimed(series[0].Rows!, path);
            series = series.ConvertAll(each => each with { StartGps = 0, RateHz = rateHz });
        }

        double firstTime = series[0].StartGps;
        double seconds = series[^1].EndGps - firstTime;
        (double startGps, StartSource source) = StartOf(path, firstTime, seconds);
        return (series.ConvertAll(each => each with { StartGps = startGps + (each.StartGps - firstTime) }), source);
    }

    /// <summary>A name such as H-H1_TAG-1126259446-32.npy counts only if the length is right: a crop may have kept it.</summary>
    private static double? StartInName(string path, double seconds)
    {
        Match name = ConventionalName().Match(Path.GetFileName(path));
        bool hasLength = Numbers.Parse(name.Groups["seconds"].ValueSpan) is { } named && Math.Abs(named - seconds) < 0.002;
        return hasLength ? Numbers.Parse(name.Groups["start"].ValueSpan) : null;
    }

    [GeneratedRegex(@"-(?<start>[0-9]{9,10}(\.[0-9]+)?)-(?<seconds>[0-9]+(\.[0-9]+)?)(\.[A-Za-z]+)*\z")]
    private static partial Regex ConventionalName();

    private double RateOfUntimed(RowPlace rows, string path)
    {
        double rateHz = RateHz ?? throw new InputException(
            $"{path} has neither a column of times nor GWOSC's header, so its rate is unknown. "
                + "Give it with `SampleRateHz`, and the time of its first sample with `StartGps`.");
        return rows.MentionedRatesHz is [var mentionedHz, ..] && !rows.MentionedRatesHz.Contains(rateHz)
            ? throw new InputException(
                $"`SampleRateHz` is {rateHz}, but the header of {path} gives {mentionedHz}. Mend whichever is wrong.")
            : rateHz;
    }

    private (double StartGps, StartSource Source) StartOf(string path, double firstTime, double seconds)
    {
        double? namedGps = StartInName(path, seconds);

        // A name may have only the whole second.
        if (StartGps is { } givenGps && (namedGps is null || namedGps == Math.Floor(givenGps)))
        {
            return (givenGps, StartSource.User);
        }

        return namedGps is { } gps ? (gps, StartSource.FileName) : (Math.Max(0, firstTime), StartSource.None);
    }

    private void ThrowIfRateDiffers(List<StoredSeries> series, string path)
    {
        if (RateHz is { } givenHz && series.Find(each => Math.Abs(each.RateHz - givenHz) > 1e-6 * givenHz) is { } other)
        {
            throw new InputException(
                $"`SampleRateHz` is {givenHz}, but {path} says that it has {other.RateHz:G8} samples a second. "
                    + "Leave `SampleRateHz` out, or mend the file.");
        }
    }
}
