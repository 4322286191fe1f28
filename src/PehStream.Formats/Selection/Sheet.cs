using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Tables;
using PehStream.Formats.Text;

namespace PehStream.Formats.Selection;

/// <summary>The named columns of a selection file, and the figures that it states beside them, whatever its format.</summary>
internal abstract class Sheet
{
    /// <summary>The file, for messages.</summary>
    public abstract string Name { get; }

    public abstract string[] Columns { get; }

    public abstract int RowCount { get; }

    /// <summary>Whether its sampling_pdf is also a density in the spins, or null if that is not known.</summary>
    public abstract bool? HasSpinsInDensity { get; }

    /// <summary>NaN stands for a blank.</summary>
    public abstract double[] Numbers(string column);

    public abstract string[] Texts(string column);

    /// <summary>A figure that holds for the whole file, under the first of these names that it has.</summary>
    public abstract double? Stated(params string[] names);

    /// <summary>The size in Mpc of the unit of a column of distances.</summary>
    public abstract double UnitMpc(string column);

    /// <summary>The column for the first of these names that it has.</summary>
    public string? Find(params string[] names) => ColumnNames.Find(Columns, names) is { } index ? Columns[index] : null;

    public string Require(params string[] names) =>
        Find(names) ?? throw new InputException($"{Name} has no column {string.Join(" or ", names)}.");

    /// <summary>A column whose values must be within limits in these rows.</summary>
    public double[] Checked(string column, IEnumerable<int> rows, Limits limits)
    {
        double[] values = Numbers(column);
        foreach (int row in rows.Where(row => !limits.Contains(values[row])))
        {
            string value = double.IsNaN(values[row]) ? "blank" : $"{values[row]:G}";
            throw Error(row, $"{Spelling.Quote(column)} is {value}. It must be from {limits.Min:G} to {limits.Max:G}.");
        }

        return values;
    }

    public InputException Error(int row, string problem) => new($"{Name}, {PlaceOf(row)}: {problem}");

    protected abstract string PlaceOf(int row);
}
