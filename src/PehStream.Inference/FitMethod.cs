namespace PehStream.Inference;

/// <summary>A way to estimate the rate.</summary>
public enum FitMethod
{
    /// <summary>From the number of events: for triggers, the paper's fit of log N against log A.</summary>
    Counts,

    /// <summary>The paper's least-squares fit of the horizon to the records.</summary>
    Peh,

    /// <summary>The paper's weighted mean of <see cref="Counts"/> and <see cref="Peh"/>.</summary>
    Combined,

    /// <summary>The exact likelihood of the records.</summary>
    Records,

    /// <summary>The likelihood of all triggers as a mixture of mergers and false alarms.</summary>
    Mixture,
}
