using System.IO.Hashing;
using System.Runtime.InteropServices;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Storage;
using PureHDF;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Strain;

/// <summary>A bank of templates in PyCBC's HDF5 layout: one dataset for each of their numbers.</summary>
internal static class BankFile
{
    private const string LowHzColumn = "f_lower";
    private const string PriorColumn = "prior";
    private const int MostTemplates = 2_000_000;
    private const double LightestSolar = 0.1;
    private const double HeaviestSolar = 2000;

    /// <summary>A template with any of these is not one that IMRPhenomD can make.</summary>
    private static readonly string[] BeyondTheModel = ["spin1x", "spin1y", "spin2x", "spin2y", "eccentricity"];

    private static readonly (string Name, Func<BankRow, double> Get)[] Columns =
    [
        ("mass1", row => row.Binary.Mass1Solar),
        ("mass2", row => row.Binary.Mass2Solar),
        ("spin1z", row => row.Binary.Spin1z),
        ("spin2z", row => row.Binary.Spin2z),
        (LowHzColumn, row => row.LowHz),
        (PriorColumn, row => row.Prior),
    ];

    public static BankRow[] Read(string path)
    {
        if (InputFiles.FormatOf(path) != InputFormat.Hdf5)
        {
            throw new InputException(
                $"{path} is not a bank, which is HDF5 with the datasets mass1 and mass2. "
                + "PyCBC's pycbc_coinc_bank2hdf makes one of a bank in XML.");
        }

        return Hdf5.Guarded(path, () =>
        {
            using NativeFile file = H5File.OpenRead(path);
            return RowsOf(file, path);
        });
    }

    public static void Write(string path, IReadOnlyList<BankRow> rows)
    {
        var file = new H5File();
        foreach ((string name, Func<BankRow, double> get) in Columns)
        {
            file[name] = rows.Select(row => (float)get(row)).ToArray();
        }

        file.Attributes["parameters"] = Columns.Select(column => column.Name).Where(name => name != PriorColumn).ToArray();
        using var bytes = new MemoryStream();
        file.Write(bytes, new H5WriteOptions(PreferCompactDatasetLayout: false));
        DurableFile.Replace(path, bytes.ToArray());
    }

    /// <summary>Of the values, so that a resumed run knows its bank again.</summary>
    public static string Digest(IReadOnlyList<BankRow> rows)
    {
        float[] values = [.. rows.SelectMany(row => Columns.Select(column => (float)column.Get(row)))];
        return Convert.ToHexStringLower(XxHash64.Hash(MemoryMarshal.AsBytes(values.AsSpan())));
    }

    private static BankRow[] RowsOf(NativeFile file, string path)
    {
        float[] masses1 = ColumnOf(file, "mass1", path) ?? throw Lacks("mass1", path);
        float[]? SameLength(string name) => ColumnOf(file, name, path) is not { } values ? null
            : values.Length == masses1.Length ? values
            : throw new InputException($"{path} has {masses1.Length} values of mass1, and {values.Length} of {name}.");

        if (BeyondTheModel.FirstOrDefault(name => SameLength(name)?.Any(value => value != 0) ?? false) is { } beyond)
        {
            throw new InputException(
                $"{path} has templates whose {beyond} is not zero. The search's waveform has a circular orbit, and spins along "
                + "its axis. Give a bank of those.");
        }

        float[] zeros = new float[masses1.Length];
        float[] masses2 = SameLength("mass2") ?? throw Lacks("mass2", path);
        (float[] spins1, float[] spins2) = (SameLength("spin1z") ?? zeros, SameLength("spin2z") ?? zeros);
        (float[] lowHz, float[] priors) = (SameLength(LowHzColumn) ?? zeros, SameLength(PriorColumn) ?? zeros);
        BankRow RowAt(int i) => new(new Binary(masses1[i], masses2[i], spins1[i], spins2[i]), lowHz[i], priors[i]);
        return [.. Enumerable.Range(0, masses1.Length).Select(index => Checked(RowAt(index), index, path))];
    }

    private static float[]? ColumnOf(NativeFile file, string name, string path)
    {
        if (!file.LinkExists(name))
        {
            return null;
        }

        var list = file.Get(name) as IH5Dataset;
        return list is { Space.Dimensions: [> 0 and <= MostTemplates] } && Hdf5.Numbers(list) is { } values
            ? Array.ConvertAll(values, value => (float)value)
            : throw new InputException($"In {path}, {name} must be a list of 1 to {MostTemplates:N0} numbers.");
    }

    private static BankRow Checked(BankRow row, int index, string path)
    {
        void Check(string name, double value, double least, double most)
        {
            if (!(value >= least && value <= most))
            {
                throw new InputException(
                    $"In {path}, {name} of template {index} (counted from 0) is {value:G6}. It must be from {least} to {most}.");
            }
        }

        Check("mass1", row.Binary.Mass1Solar, LightestSolar, HeaviestSolar);
        Check("mass2", row.Binary.Mass2Solar, LightestSolar, HeaviestSolar);
        Check("spin1z", row.Binary.Spin1z, -1, 1);
        Check("spin2z", row.Binary.Spin2z, -1, 1);
        Check(LowHzColumn, row.LowHz, 0, SearchBand.HighestHz);
        return row with { Binary = row.Binary.HeavierFirst() };
    }

    private static InputException Lacks(string name, string path) =>
        new($"{path} is not a bank: it has no dataset {name}. For a file with one waveform's samples, use `Template`.");
}
