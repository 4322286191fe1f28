using System.Diagnostics;

namespace PehStream.Benchmarks;

/// <summary>Samples a process's memory and handles until it ends.</summary>
internal sealed class ResourceWatch
{
    private readonly List<(double Megabytes, int Handles)> _samples = [];

    public double PeakMegabytes { get; private set; }

    public static async Task<ResourceWatch> UntilExitAsync(ChildProcess child)
    {
        var watch = new ResourceWatch();
        for (Process process = child.Process; !process.HasExited; await Task.Delay(100))
        {
            try
            {
                process.Refresh();
                watch.PeakMegabytes = Math.Max(watch.PeakMegabytes, process.PeakWorkingSet64 / 1e6);
                watch._samples.Add((process.WorkingSet64 / 1e6, process.HandleCount));
            }
            catch (InvalidOperationException)
            {
                // It ended between the two looks.
            }
        }

        await child.SucceedAsync();
        return watch;
    }

    /// <summary>The largest values in each fifth of the process's life.</summary>
    public string ByFifths()
    {
        (double Megabytes, int Handles)[][] fifths = [.. _samples.Chunk((_samples.Count + 4) / 5)];
        return $"MB {string.Join(", ", fifths.Select(part => $"{part.Max(each => each.Megabytes):F0}"))}; "
            + $"handles {string.Join(", ", fifths.Select(part => part.Max(each => each.Handles)))}";
    }
}
