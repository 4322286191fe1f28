using PehStream.Core.Batches;

namespace PehStream.Pipeline.Sources.Strain;

/// <summary>The strain of every detector of a run: emulated, in files, or in frames that are still to come.</summary>
internal interface IStrainSupply : IDisposable
{
    /// <summary>From the start of the run to the end of the data, or infinity.</summary>
    double Seconds => double.PositiveInfinity;

    /// <summary>A reader for a detector, by its place in the settings. The supply closes it at the end.</summary>
    IRawStrain Open(int detector);

    /// <summary>Says from where the strain is yet to be searched.</summary>
    void Start(double seconds)
    {
    }

    /// <summary>The first moment from this one on at which a detector may have data.</summary>
    double NextDataSeconds(double fromSeconds) => fromSeconds;

    /// <summary>Waits until all the strain before a moment is there or given up, and says how far that now holds.</summary>
    ValueTask<double> WaitAsync(double untilSeconds, CancellationToken stop) => new(double.PositiveInfinity);
}
