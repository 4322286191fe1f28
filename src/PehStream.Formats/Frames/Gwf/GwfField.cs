namespace PehStream.Formats.Frames.Gwf;

internal enum GwfFieldType
{
    Unknown,
    Signed,
    Unsigned,
    Real,
    Complex,
    Text,
    Pointer,
}

/// <summary>A field of a kind, with its declaration, such as <c>INT_8U[nProc][nFrame]</c>, taken apart.</summary>
internal sealed class GwfField
{
    public GwfField(string name, string declaration)
    {
        Name = name;
        Declaration = declaration;
        int bracket = declaration.IndexOf('[', StringComparison.Ordinal);
        Counts = bracket < 0 ? [] : declaration[bracket..].Split(['[', ']'], StringSplitOptions.RemoveEmptyEntries);
        (Type, Bytes) = (bracket < 0 ? declaration : declaration[..bracket]) switch
        {
            "CHAR" or "CHAR_U" or "INT_1U" => (GwfFieldType.Unsigned, 1),
            "INT_2U" => (GwfFieldType.Unsigned, 2),
            "INT_4U" => (GwfFieldType.Unsigned, 4),
            "INT_8U" => (GwfFieldType.Unsigned, 8),
            "INT_2S" => (GwfFieldType.Signed, 2),
            "INT_4S" => (GwfFieldType.Signed, 4),
            "INT_8S" => (GwfFieldType.Signed, 8),
            "REAL_4" => (GwfFieldType.Real, 4),
            "REAL_8" => (GwfFieldType.Real, 8),
            "COMPLEX_8" => (GwfFieldType.Complex, 8),
            "COMPLEX_16" => (GwfFieldType.Complex, 16),
            "STRING" => (GwfFieldType.Text, 2),
            var other when other.StartsWith("PTR_STRUCT", StringComparison.Ordinal) => (GwfFieldType.Pointer, 6),
            _ => (GwfFieldType.Unknown, 0),
        };
    }

    public string Name { get; }

    public string Declaration { get; }

    public GwfFieldType Type { get; }

    /// <summary>The size of one value. For text it is that of the length, which the letters follow.</summary>
    public int Bytes { get; }

    /// <summary>An array's dimensions, each a number or the name of an earlier field.</summary>
    public IReadOnlyList<string> Counts { get; }

    /// <summary>The value of a pointer to a structure. Null is 0.</summary>
    public static long PointerTo(long classNumber, long instance) => (classNumber << 32) | instance;
}
