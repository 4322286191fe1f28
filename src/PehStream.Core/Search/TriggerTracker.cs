using PehStream.Core.Configuration;
using PehStream.Core.Records;
using PehStream.Core.Results;

namespace PehStream.Core.Search;

/// <summary>
/// Turns candidates, in order, into numbered triggers: keeps the loudest of a cluster, and tracks the running maximum.
/// </summary>
internal sealed class TriggerTracker(Settings settings, DetectorSettings detector, Checkpoint start)
{
    private readonly int _separationSamples = settings.Search.SeparationSamples;
    private Checkpoint _state = start;

    /// <summary>The trigger fields of the checkpoint.</summary>
    public Checkpoint State => _state;

    /// <summary>Takes the next candidate, after a release up to it, and says whether it is the one now pending.</summary>
    public bool Offer(Candidate candidate)
    {
        // Only an extended run, searching its old last slice again, can meet a trigger that it has already announced.
        bool isAnnounced = candidate.WindowStart - _state.LastWindowStart < _separationSamples;
        if (isAnnounced || candidate.Snr <= _state.Pending?.Snr)
        {
            return false;
        }

        _state = _state with { Pending = candidate };
        return true;
    }

    /// <summary>Releases the pending candidate if no window that starts at this sample or later can be in its cluster.</summary>
    public Trigger? ReleaseBefore(long nextWindowStart)
    {
        if (_state.Pending is not { } candidate || nextWindowStart - candidate.WindowStart < _separationSamples)
        {
            return null;
        }

        bool isRecord = _state.RecordSigma is not { } record || candidate.AmplitudeSigma > record;
        _state = _state with
        {
            Pending = null,
            LastWindowStart = candidate.WindowStart,
            Triggers = _state.Triggers + 1,
            Matched = _state.Matched + (candidate.InjectionId is null ? 0 : 1),
            Records = _state.Records + (isRecord ? 1 : 0),
            RecordSigma = isRecord ? candidate.AmplitudeSigma : _state.RecordSigma,
        };
        return new Trigger
        {
            Id = _state.Triggers,
            TimeGps = settings.ToGps(candidate.PeakSample),
            WindowStartGps = settings.ToGps(candidate.WindowStart),
            WindowEndGps = settings.ToGps(candidate.WindowStart + settings.Search.WindowSamples),
            Ifo = detector.Ifo,
            Snr = candidate.Match is null ? candidate.Snr : candidate.AmplitudeSigma,
            AmplitudeStrain = candidate.AmplitudeSigma * detector.SigmaStrain,
            AmplitudeSigma = candidate.AmplitudeSigma,
            IsRecord = isRecord,
            InjectionId = candidate.InjectionId,
            Mass1Solar = candidate.Match?.Binary?.Mass1Solar,
            Mass2Solar = candidate.Match?.Binary?.Mass2Solar,
            Spin1z = candidate.Match?.Binary?.Spin1z,
            Spin2z = candidate.Match?.Binary?.Spin2z,
            Chisq = candidate.Match?.Chisq,
            ReweightedSnr = candidate.Match?.ReweightedSnr,
        };
    }
}
