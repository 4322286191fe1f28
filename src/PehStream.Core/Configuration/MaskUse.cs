namespace PehStream.Core.Configuration;

/// <summary>Which of the flags in strain files make a gap.</summary>
public enum MaskUse
{
    /// <summary>Those of bad quality, and those of hardware injections.</summary>
    All,

    /// <summary>Those of bad quality, so that hardware injections are searched.</summary>
    Quality,

    /// <summary>Only GWOSC's DQMASK, and no state vector.</summary>
    Dqmask,

    /// <summary>None: all strain that is a number is searched.</summary>
    None,
}
