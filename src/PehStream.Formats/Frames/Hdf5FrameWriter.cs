using System.Runtime.InteropServices;
using PureHDF;

namespace PehStream.Formats.Frames;

/// <summary>Writes one frame as HDF5 in GWpy's layout: an uncompressed dataset for each channel, named for it.</summary>
internal static class Hdf5FrameWriter
{
    private static readonly H5WriteOptions Options = new(PreferCompactDatasetLayout: false);

    /// <summary>The stream must be empty, and able to seek and read.</summary>
    public static void Write(Stream output, StrainFrame frame)
    {
        frame.ThrowIfInconsistent();
        var file = new H5File
        {
            [frame.StrainChannel] = Series(frame.StrainChannel, frame.Strain, frame.StartGps, frame.RateHz, "strain"),
            [frame.StateChannel] = Series(frame.StateChannel, frame.State, frame.StartGps, StateVector.RateHz, ""),
        };

        // GWpy takes each attribute of a dataset for an argument, so this one belongs to the file.
        file.Attributes["simulated"] = 1;
        file.Write(output, Options);
    }

    // PureHDF takes only writable memory, though it does not write to it.
    private static H5Dataset Series<T>(string name, ReadOnlyMemory<T> samples, long startGps, int rateHz, string unit) =>
        new(MemoryMarshal.AsMemory(samples))
        {
            Attributes = new()
            {
                ["channel"] = name,
                ["dx"] = 1.0 / rateHz,
                ["name"] = name,
                ["unit"] = unit,
                ["x0"] = (double)startGps,
            },
        };
}
