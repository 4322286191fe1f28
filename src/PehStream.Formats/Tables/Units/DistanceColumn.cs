using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Units;

/// <summary>Settles the unit of a column of luminosity distances, and refuses a column that holds something else.</summary>
internal sealed partial class DistanceColumn(InputTable table, int column)
{
    /// <summary>A catalog of mergers whose median is outside this range is more likely in another unit.</summary>
    private const double LeastUsualMpc = 20;
    private const double MostUsualMpc = 30_000;

    private InputColumn Column => table.Columns[column];

    private string Subject => $"The column {table.Quoted(column)} of {table.Name}";

    /// <summary>Whether its name, its unit or its description says that it holds redshifts.</summary>
    public bool HoldsRedshifts =>
        !ColumnNames.IsErrorBar(Column.Name)
        && LengthUnit.Parse(Column.Unit) is null
        && (RedshiftName().IsMatch(Column.Name)
            || Column.Unit.Trim('[', ']', '(', ')').ToLowerInvariant() is "z" or "redshift"
            || RedshiftDescription().IsMatch(Column.Description));

    /// <summary>The unit, for a table that is no catalog and has no option for its unit.</summary>
    public static LengthUnit UnitOf(InputTable table, int column) =>
        new DistanceColumn(table, column).Stated("Give luminosity distances, in Mpc.") ?? LengthUnit.Megaparsec;

    /// <summary>The unit that the table states, or null if it states none.</summary>
    /// <param name="remedy">How the user can settle a doubt.</param>
    public LengthUnit? Stated(string remedy)
    {
        if (OtherQuantity() is { } quantity)
        {
            throw new InputException($"{Subject} holds {quantity}, not luminosity distances. {remedy}");
        }

        List<StatedUnit> stated = StatedUnit.AllOf(table, column);
        if (stated.Find(each => each.Unit is null) is { } unknown)
        {
            throw new InputException(
                $"{Subject} is in {Spelling.Quote(unknown.Text)}, by {unknown.Place}, and that is no known unit of "
                    + $"luminosity distance. {remedy}");
        }

        if (stated.Find(each => !each.Unit!.IsSameAs(stated[0].Unit!)) is { } other)
        {
            throw new InputException(
                $"{Subject} has two units: {stated[0].Unit!.Name} by {stated[0].Place}, and {other.Unit!.Name} by {other.Place}. "
                    + remedy);
        }

        return stated.FirstOrDefault()?.Unit;
    }

    /// <summary>Each row's own unit, if a column beside it has them, as in GWOSC's JSON. A row may lack one.</summary>
    public LengthUnit?[]? StatedByRow(string remedy)
    {
        if (ColumnOfUnits() is not { } units)
        {
            return null;
        }

        Dictionary<string, LengthUnit?> known = TextsIn(units).ToDictionary(text => text, LengthUnit.Parse);
        LengthUnit? UnitOf(int row) => NumberColumn.IsBlank(table.TextAt(row, units))
            ? null
            : known[table.TextAt(row, units)] ?? throw table.Error(row, units, $"is no known unit of distance. {remedy}");
        LengthUnit?[] byRow = [.. table.Rows.Select(UnitOf)];
        return Array.Exists(byRow, unit => unit is not null) ? byRow : null;
    }

    /// <summary>The units that any rows have beside them.</summary>
    public IEnumerable<LengthUnit> KnownByRow() =>
        ColumnOfUnits() is { } units ? TextsIn(units).Select(LengthUnit.Parse).OfType<LengthUnit>() : [];

    /// <summary>Without a stated unit it is Mpc, unless the values or the rest of the file make that doubtful.</summary>
    public void CheckAssumedMpc(double? median, string remedy, Doubts doubts)
    {
        if (median is not { } value)
        {
            return;
        }

        static bool IsUsual(double mpc) => mpc is >= LeastUsualMpc and <= MostUsualMpc;
        bool CouldBe(LengthMention each) => each.Unit is { } unit ? unit.Mpc != 1 && IsUsual(value * unit.Mpc) : !each.HasNumber;
        bool Mentions(string text) => LengthUnit.MentionedIn(text).Any(CouldBe);
        IEnumerable<Clause> remarks = ColumnRemarks.Of(table, column, Mentions).Concat(
            ColumnRemarks.Of(table, column, StatedUnit.EndsInOtherUnit).Where(each => !StatedUnit.IsOfOtherDistance(each.Text)));
        bool isInDescription = Mentions(Column.Description) || StatedUnit.EndsInOtherUnit($"distance: {Column.Description}");
        if ((isInDescription ? Column.Description : remarks.Select(clause => clause.Line).FirstOrDefault()) is { } remark)
        {
            throw new InputException(
                $"{Subject} has no unit. It could be Mpc, or that in the remark {Spelling.Quote(remark)}. {remedy}");
        }

        string sizes = $"its median of {value:G4} is {(value < LeastUsualMpc ? "very near" : "very far")} for Mpc";
        if (StatedUnit.OddWordsIn(Column.Name) is [var odd, ..])
        {
            string unknown = $"{Subject} has {Spelling.Quote(odd)} in its name, which is no known unit";
            doubts.Warnings.Add(IsUsual(value)
                ? $"{unknown}, so it is taken as Mpc. {remedy}"
                : throw new InputException($"{unknown}, and {sizes}. {remedy}"));
        }
        else if (!IsUsual(value))
        {
            doubts.Warnings.Add($"{Subject} has no unit, so it is taken as Mpc, but {sizes}. Is it Gpc, or a redshift? {remedy}");
        }
    }

    /// <summary>What it holds in place of luminosity distances, if its name, unit or description says so.</summary>
    public string? OtherQuantity()
    {
        string name = Column.Name.Replace('_', ' ');
        bool Says(Regex words) =>
            words.IsMatch(name) || words.IsMatch(Column.Unit) || words.IsMatch(Opening().Match(Column.Description).Value);

        return this switch
        {
            _ when ColumnNames.IsErrorBar(Column.Name) || Says(ErrorWords()) => "error bars",
            { HoldsRedshifts: true } => "redshifts",
            _ when Says(ModulusWords()) => "distance moduli or magnitudes",
            _ when Says(LogarithmWords()) => "logarithms",
            _ when Says(OtherDistanceWords()) => "another kind of distance",
            _ when DefinedOtherwise() is { } remark => $"something else by the remark {Spelling.Quote(remark)}",
            _ => null,
        };
    }

    /// <summary>A name that says "luminosity" outweighs a remark.</summary>
    private string? DefinedOtherwise() => Column.Name.Contains("lum", StringComparison.OrdinalIgnoreCase)
        ? null
        : ColumnRemarks.Of(table, column, OtherDefinition().IsMatch).Select(clause => clause.Line).FirstOrDefault();

    /// <summary>A column that is named just "unit" may be another quantity's.</summary>
    private int? ColumnOfUnits()
    {
        string name = Value().Replace(ColumnNames.OutsideBrackets(Column.Name), "");
        int? anyUnits = table.Find("unit", "units");
        return table.Find($"{name}_unit", $"{name}_units", "distance_unit", "dist_unit")
            ?? (anyUnits is { } units && TextsIn(units).Any(text => LengthUnit.MentionedIn(text).Any()) ? units : null);
    }

    private IEnumerable<string> TextsIn(int index) => table.Rows.Select(row => table.TextAt(row, index)).Distinct();

    /// <summary>A column of distances may be named for the redshifts that it was worked out from.</summary>
    [GeneratedRegex(
        @"\A(?!.*(dist|pc|d_?l))(.*red_?shift.*|(.*[^a-z])?(spec|photo?)?z(spec|phot|cmb|hel|host|best|obs|sp|ph)?([^a-z].*)?)\z"
            + @"|[\[(](z|redshift)[\])]|dist(ance)?[ _]?(z|redshift)\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex RedshiftName();

    [GeneratedRegex(@"\A(?!.*distance)[^a-z]*(\w+ )?redshift|ucd=src\.redshift", RegexOptions.IgnoreCase)]
    private static partial Regex RedshiftDescription();

    /// <summary>As in "distance: comoving", "distances are redshifts" and "comoving distances in Mpc".</summary>
    [GeneratedRegex(
        @"\A\W*(all |the )?(distances?( column)?( ?[:=]| is| are| holds) (the |a )?"
            + @"(co-?moving|redshifts?|(distance )?modul(us|i)|angular|log10)(?![-a-z])|co-?moving distance)",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherDefinition();

    /// <summary>The first words of a description say what it is, and later ones how it was found.</summary>
    [GeneratedRegex(@"\A[^a-z]*([a-z0-9-]+ ?){1,2}", RegexOptions.IgnoreCase)]
    private static partial Regex Opening();

    [GeneratedRegex(@"[._ ]?value\z", RegexOptions.IgnoreCase)]
    private static partial Regex Value();

    [GeneratedRegex("(?<![a-z])(error|uncertainty|sigma|sig)(?![a-z])|dist(ance)?(err|std|sig)", RegexOptions.IgnoreCase)]
    private static partial Regex ErrorWords();

    [GeneratedRegex("modul(us|i)|dist(ance)? ?mod(?![a-z])|(?<![a-z])(mu|dm|mag)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex ModulusWords();

    [GeneratedRegex("(?<![a-z])(log|(ln|lg|dex)(?![a-z]))", RegexOptions.IgnoreCase)]
    private static partial Regex LogarithmWords();

    [GeneratedRegex(
        @"co-?moving|angular|lookback|travel|parallax|chirp|(?<![a-z])(eff|effective|proper|com|ang|d ?[ac])(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherDistanceWords();
}
