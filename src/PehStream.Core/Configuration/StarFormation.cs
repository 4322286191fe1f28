namespace PehStream.Core.Configuration;

/// <summary>A model of the cosmic star formation history.</summary>
public enum StarFormation
{
    /// <summary>Porciani and Madau (2001), level at high redshift.</summary>
    Sf2,

    /// <summary>Porciani and Madau (2001), falling at high redshift.</summary>
    Sf1,

    /// <summary>Springel and Hernquist (2003).</summary>
    Sh,

    /// <summary>Madau and Dickinson (2014).</summary>
    Md14,

    /// <summary>No evolution, and so no delay.</summary>
    Constant,

    /// <summary>Mergers as (1 + z)^2.9, as GWTC-3 measured nearby. It has no delay, and never turns over.</summary>
    PowerLaw,
}
