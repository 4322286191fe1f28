using PehStream.Core.Configuration;
using PehStream.Core.Results;

namespace PehStream.Core.Search.Coincidence;

/// <summary>Peaks that coincide.</summary>
/// <param name="Partners">A bit for each of the other peaks that joins the first.</param>
/// <param name="Rank">The SNRs of all but the loudest, in quadrature.</param>
/// <param name="Cell">Where it is counted.</param>
internal readonly record struct Coincident(int Partners, double Rank, EventCell Cell)
{
    public bool Has(int partner) => (Partners & (1 << partner)) != 0;
}

/// <summary>
/// Which peaks make an event, and how it ranks. Real events, slid events and the fits' injections all use this.
/// </summary>
internal sealed class CoincidenceRule
{
    /// <summary>A faint pulse's peak is uncertain by some 2 ms in each detector, whatever the filter.</summary>
    private const double LeastTimingErrorSamples = 8;

    /// <summary>The Wiener filter's peak strays by about its half-width. The other filters are flat over their window.</summary>
    private const double WienerErrorHalfWidths = 3;

    private readonly int[][] _windowSamples;

    public CoincidenceRule(Settings settings)
    {
        double errorSamples = TimingErrorSamples(settings.Search);
        int Window(Site first, Site second) => (int)((first.LightSecondsTo(second) * SampleClock.RateHz) + errorSamples);

        Site[] sites = Array.ConvertAll(settings.Ifos, Site.Of);
        _windowSamples = Array.ConvertAll(sites, first => Array.ConvertAll(sites, second => Window(first, second)));
        WidestWindowSamples = _windowSamples.Max(windows => windows.Max());
    }

    public int WidestWindowSamples { get; }

    /// <summary>How far apart two detectors' peaks may be: the light travel time, and the timing error.</summary>
    public int WindowSamples(int detector, int other) => _windowSamples[detector][other];

    /// <summary>The highest-ranking event that a peak makes with a few others, or null if it makes none.</summary>
    public Coincident? Best(Peak first, ReadOnlySpan<Peak> others)
    {
        Coincident? best = null;
        Span<Peak> members = stackalloc Peak[1 + others.Length];
        members[0] = first;
        for (int partners = 1; partners < 1 << others.Length; partners++)
        {
            int count = 1;
            for (int i = 0; i < others.Length; i++)
            {
                if ((partners & (1 << i)) != 0)
                {
                    members[count++] = others[i];
                }
            }

            if (AllCoincide(members[..count]))
            {
                Coincident found = Ranked(members[..count], partners);
                best = best?.Rank >= found.Rank ? best : found;
            }
        }

        return best;
    }

    private static double TimingErrorSamples(SearchSettings search)
    {
        double wienerSamples = WienerErrorHalfWidths * search.WienerHalfWidthMs / 1000 * SampleClock.RateHz;
        double samples = search.Filter == FilterKind.Wiener ? wienerSamples : search.WindowSamples;
        return Math.Max(LeastTimingErrorSamples, Math.Min(samples, search.WindowSamples));
    }

    /// <summary>The loudest is left out, so a glitch beside faint noise ranks no higher than that noise.</summary>
    private static Coincident Ranked(ReadOnlySpan<Peak> members, int partners)
    {
        double loudestSnr = members[0].Snr;
        double otherSquares = 0;
        foreach (Peak peak in members[1..])
        {
            double fainterSnr = Math.Min(loudestSnr, peak.Snr);
            otherSquares += fainterSnr * fainterSnr;
            loudestSnr = Math.Max(loudestSnr, peak.Snr);
        }

        double rank = Math.Sqrt(otherSquares);
        return new Coincident(partners, rank, EventCell.Of(rank, loudestSnr, members.Length));
    }

    private bool AllCoincide(ReadOnlySpan<Peak> members)
    {
        for (int i = 1; i < members.Length; i++)
        {
            foreach (Peak other in members[..i])
            {
                long apartSamples = Math.Abs(members[i].Sample - other.Sample);
                if (members[i].Detector == other.Detector || apartSamples > WindowSamples(members[i].Detector, other.Detector))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
