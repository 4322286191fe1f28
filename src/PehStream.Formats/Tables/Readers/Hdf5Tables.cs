using PehStream.Core;
using PehStream.Formats.Strain;
using PureHDF;
using PureHDF.VOL.Native;

namespace PehStream.Formats.Tables.Readers;

/// <summary>
/// Finds the tables in HDF5: each list of records, as Astropy, Omicron and an export write them, and each group of equally long
/// lists.
/// </summary>
internal sealed class Hdf5Tables(string name)
{
    private const string AstropyEnding = ".__table_column_meta__";
    private const int MaxObjects = 20_000;
    private const int MaxRemarkBytes = 2000;

    private const string Remedy =
        "If it is damaged or cut short, fetch it again. If it uses LZF or libver='latest', save it with gzip and the "
            + "default libver.";

    private readonly List<InputTable> _tables = [];
    private readonly Hdf5Columns _columns = new(name);

    /// <summary>Those of groups without an array, such as a header, which speak of the whole file.</summary>
    private readonly List<string> _looseRemarks = [];

    private int _objects;

    public static bool Matches(ReadOnlySpan<byte> bytes) => bytes.StartsWith(InputFiles.Hdf5Magic);

    public static List<InputTable> Parse(ArraySegment<byte> bytes, string name)
    {
        if (Hdf5Storage.HasExternalLink(bytes))
        {
            throw new InputException($"{name} has a link to another file, which is never opened. Save the table without it.");
        }

        List<InputTable> Read()
        {
            using NativeFile file = H5File.Open(new GuardedBytes(bytes));
            var found = new Hdf5Tables(name);
            found.Visit(file, path: [], outerRemarks: []);
            return found._tables.ConvertAll(table => table with { Remarks = [.. table.Remarks, .. found._looseRemarks] });
        }

        return Hdf5.Guarded(name, Read, Remedy);
    }

    private static List<string> RemarksOf(IH5Object owner) =>
    [
        .. owner.Attributes()
            .Take(TableLimits.MaxRemarks)
            .Select(attribute => Hdf5Columns.TextOf(attribute) is { } text ? $"{attribute.Name} = {text}" : null)
            .OfType<string>(),
    ];

    /// <summary>A dataset of one short text is metadata, as in GWOSC's files.</summary>
    private static string? RemarkOf(NativeDataset dataset) =>
        dataset is { Space.Type: H5DataspaceType.Scalar, Type.Size: > 0 and <= MaxRemarkBytes }
        && Hdf5Columns.IsText(dataset.Type)
        && !Hdf5Storage.IsElsewhere(dataset)
            ? $"{dataset.Name} = {dataset.Read<string[]>()[0]}"
            : null;

    private static bool IsRecords(NativeDataset list) => list.Type.Class == H5DataTypeClass.Compound;

    /// <summary>A list's own attributes: its unit, and how it is packed.</summary>
    private InputColumn Described(InputColumn column, NativeDataset list)
    {
        string Said(params string[] keys) =>
            keys.Where(list.AttributeExists).Select(key => Hdf5Columns.TextOf(list.Attribute(key))).FirstOrDefault() ?? "";

        column = column is InputColumn.OfNumbers numbers
            ? numbers with { Values = Hdf5Packing.Unpacked(numbers.Values, list, name) }
            : column;
        return column with
        {
            Unit = Said("unit", "units", "Unit", "Units", "UNIT", "UNITS"),
            Description = Said("description", "long_name", "format"),
        };
    }

    private void Visit(IH5Group group, string[] path, List<string> outerRemarks)
    {
        TableLimits.CheckDepth(path.Length, name);
        IH5Object[] children = [.. group.Children().Take(MaxObjects + 1)];
        _objects += children.Length;
        if (_objects > MaxObjects)
        {
            throw new InputException(
                $"{name} has more than the limit of {MaxObjects:N0} groups and datasets. Save the table alone.");
        }

        NativeDataset[] datasets = [.. children.OfType<NativeDataset>()];
        List<string> ownRemarks = [.. RemarksOf(group), .. datasets.Select(RemarkOf).OfType<string>()];
        List<string> remarks = [.. ownRemarks.Concat(outerRemarks).Take(TableLimits.MaxRemarks)];
        if (datasets.Count(dataset => dataset.Space.Type == H5DataspaceType.Scalar) == children.Length)
        {
            _looseRemarks.AddRange(ownRemarks.Take(TableLimits.MaxRemarks - _looseRemarks.Count));
        }

        NativeDataset[] lists = Array.FindAll(datasets, dataset => dataset.Space.Dimensions.Length == 1);
        foreach (NativeDataset records in lists.Where(IsRecords))
        {
            NativeDataset? header = Array.Find(lists, list => list.Name == records.Name + AstropyEnding);
            AddRecords(records, header, string.Join('/', [.. path, records.Name]), remarks);
        }

        static bool IsHeader(NativeDataset list) => list.Name.EndsWith(AstropyEnding, StringComparison.Ordinal);
        AddLists(Array.FindAll(lists, list => !IsRecords(list) && !IsHeader(list)), path, remarks);
        foreach (IH5Group inner in children.OfType<IH5Group>())
        {
            Visit(inner, [.. path, inner.Name], remarks);
        }
    }

    private void AddRecords(NativeDataset records, NativeDataset? astropyHeader, string title, List<string> outerRemarks)
    {
        long rows = (long)records.Space.Dimensions[0];
        TableLimits.CheckNext(_tables, rows, records.Type.Compound.Members.Length, name);
        var table = new InputTable(name, [.. _columns.Of(records)], (int)rows)
        {
            Title = title,
            Remarks = [.. RemarksOf(records), .. outerRemarks],
        };

        // The header is read once for the check of its size, and once more with the spaces that start its lines.
        bool hasYaml = astropyHeader is not null && _columns.Of(astropyHeader) is [InputColumn.OfTexts];
        _tables.Add(hasYaml ? AstropyHeader.Apply(table, string.Join('\n', astropyHeader!.Read<string[]>())) : table);
    }

    /// <summary>The group's table is of the length that most of its lists have.</summary>
    private void AddLists(NativeDataset[] lists, string[] path, List<string> remarks)
    {
        if (lists.GroupBy(list => (long)list.Space.Dimensions[0]).MaxBy(same => same.Count()) is not { } alike
            || alike.Count() < 2)
        {
            return;
        }

        TableLimits.CheckNext(_tables, alike.Key, alike.Count(), name);
        InputColumn[] columns = [.. alike.SelectMany(list => _columns.Of(list).Select(column => Described(column, list)))];
        string title = path.Length == 0 ? "/" : string.Join('/', path);
        _tables.Add(new InputTable(name, columns, (int)alike.Key) { Title = title, Remarks = remarks });
    }
}
