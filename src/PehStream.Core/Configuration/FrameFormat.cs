namespace PehStream.Core.Configuration;

/// <summary>The kind of file in which a run writes its strain.</summary>
public enum FrameFormat
{
    /// <summary>The frame format of LIGO, Virgo and KAGRA, version 8.</summary>
    Gwf,

    /// <summary>HDF5 in GWpy's layout.</summary>
    Hdf5,
}
