using System.Globalization;

namespace PehStream.Formats.Tables;

/// <summary>One column of a user's table, with what its file says of it.</summary>
internal abstract record InputColumn(string Name)
{
    /// <summary>As the file spells it. Empty if the format has no place for it, or the file leaves that blank.</summary>
    public string Unit { get; init; } = "";

    public string Description { get; init; } = "";

    /// <summary>The cell as trimmed text, which is empty if the file marks it as missing.</summary>
    public abstract string TextAt(int row);

    /// <summary>The same column with only these rows.</summary>
    public abstract InputColumn Pick(int[] rows);

    /// <summary>Names, dates and flags, and all that comes from a format without types.</summary>
    public sealed record OfTexts(string Name, string[] Cells) : InputColumn(Name)
    {
        public override string TextAt(int row) => Cells[row];

        public override InputColumn Pick(int[] rows) => this with { Cells = Array.ConvertAll(rows, row => Cells[row]) };
    }

    /// <summary>NaN stands for a missing value.</summary>
    public sealed record OfNumbers(string Name, double[] Values) : InputColumn(Name)
    {
        /// <summary>Whether the file has them as 32-bit floats, which hold seven digits.</summary>
        public bool IsSingle { get; init; }

        public override string TextAt(int row) => Values[row] switch
        {
            double.NaN => "",
            var value when IsSingle => ((float)value).ToString(CultureInfo.InvariantCulture),
            var value => value.ToString(CultureInfo.InvariantCulture),
        };

        public override InputColumn Pick(int[] rows) => this with { Values = Array.ConvertAll(rows, row => Values[row]) };
    }
}
