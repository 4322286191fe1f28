namespace PehStream.Core.Configuration;

internal enum InputKind
{
    Simulation,

    /// <summary>Little-endian float32 in sigma, from files or standard input.</summary>
    Samples,

    /// <summary>Detector strain, which goes through the matched filter first.</summary>
    Strain,

    /// <summary>A source that a library user supplied.</summary>
    Custom,
}

/// <summary>Where the templates of a search of strain come from.</summary>
internal enum BankKind
{
    /// <summary>The run has no templates, or was begun before there were banks and has one.</summary>
    None,

    /// <summary>One, from a pair of masses or a file of samples.</summary>
    One,

    /// <summary>Placed for the range of the settings.</summary>
    Placed,

    /// <summary>From a user's file.</summary>
    File,
}

/// <summary>Where the stream comes from.</summary>
internal sealed record InputSettings
{
    public InputKind Kind { get; init; }

    /// <summary>Full paths, or "-" for standard input.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Whether <see cref="Files"/> are folders, whose frames are taken as they appear.</summary>
    public bool Follows { get; init; }

    /// <summary>A digest for each file, by which a resumed run knows it again. The first release stored none.</summary>
    public IReadOnlyList<string> FileDigests { get; init; } = [];

    /// <summary>The dataset to read from strain files that hold several, or empty.</summary>
    public string Channel { get; init; } = "";

    /// <summary>Which flags in strain files make a gap.</summary>
    public MaskUse Masks { get; init; }

    /// <summary>The rate that the user gave for files that have no times.</summary>
    public double? SampleRateHz { get; init; }

    /// <summary>The time that the user gave for the first sample, if a file has no GPS times and so needs it.</summary>
    public double? StartGps { get; init; }

    /// <summary>The template file, or empty for a template made from the two masses.</summary>
    public string Template { get; init; } = "";

    public string TemplateDigest { get; init; } = "";

    /// <summary>The file of mergers to add to the strain, or empty.</summary>
    public string Injections { get; init; } = "";

    public string InjectionsDigest { get; init; } = "";

    /// <summary>For emulated strain, a digest of each detector's noise curve, which is empty for a built-in one.</summary>
    public ValueList<string> CurveDigests { get; init; } = ValueList<string>.Empty;

    public double Mass1Solar { get; init; } = 35;

    public double Mass2Solar { get; init; } = 35;

    public BankKind Bank { get; init; }

    /// <summary>The user's file of templates, or empty. The run keeps a copy, so it is read only once.</summary>
    public string BankFile { get; init; } = "";

    /// <summary>A digest of the bank that is stored with the run.</summary>
    public string BankDigest { get; init; } = "";

    public int Templates { get; init; } = 1;

    /// <summary>Whether it has a bank of binaries, which is stored with the run.</summary>
    public bool HasBank => Bank is BankKind.Placed or BankKind.File;

    /// <summary>Whether its triggers and events say which template they are of.</summary>
    public bool HasTemplateColumns => Bank != BankKind.None;
}
