namespace PehStream.Core.Configuration;

/// <summary>All that decides a merger's strain, in the numbers of an injection file.</summary>
internal sealed record GivenMerger
{
    /// <summary>When the waveform's time zero passes the Earth's centre.</summary>
    public required double TimeGps { get; init; }

    public required Binary Binary { get; init; }

    public required double LuminosityDistanceMpc { get; init; }

    public double RightAscensionRadians { get; init; }

    public double DeclinationRadians { get; init; }

    public double PsiRadians { get; init; }

    /// <summary>Zero is face on.</summary>
    public double InclinationRadians { get; init; }

    /// <summary>The orbit's phase. The wave's is twice that.</summary>
    public double PhaseRadians { get; init; }
}
