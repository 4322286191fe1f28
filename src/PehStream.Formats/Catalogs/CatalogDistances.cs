using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Units;

namespace PehStream.Formats.Catalogs;

/// <summary>Reads a catalog's luminosity distances in Mpc, from any unit or from redshifts.</summary>
internal sealed class CatalogDistances(InputTable table, int column, TableOptions options, Doubts doubts)
{
    private const string Remedy = "Give its unit with `DistanceUnit`, or name another `DistanceColumn`.";

    /// <summary>The first stars are not this old, and the cosmology's tables end here.</summary>
    private const double MaxRedshift = 30;

    /// <summary>No galaxy but our own group's is nearer.</summary>
    private const double LeastLikelyMpc = 2;

    private readonly DistanceColumn _column = new(table, column);
    private readonly double?[] _values = NumberColumn.Read(table, column);

    public EventSizes Read(CosmologySettings cosmology)
    {
        bool isAskedFor =
            options.AsksForRedshifts || (options is { DistanceColumn: not null, DistanceUnit: null } && _column.HoldsRedshifts);
        EventSizes sizes = isAskedFor ? FromRedshifts(cosmology) : FromLengths();
        if (Array.FindIndex(sizes.Values, mpc => mpc > Limits.DistanceMpc.Max) is >= 0 and var beyond)
        {
            throw table.Error(
                beyond, column, $"is beyond every galaxy in {sizes.Unit}. Leave it blank if it is missing. {Remedy}");
        }

        bool isStated = !sizes.IsUnitAssumed && options.DistanceUnit is null;
        if (isStated && EventSizes.MedianOf(sizes.Values) is < LeastLikelyMpc and var medianMpc)
        {
            doubts.Warnings.Add(
                $"The {sizes.Quantity} in {table.Quoted(column)} have a median of {medianMpc:G3} Mpc, which is very near. "
                    + "Check their unit, and give it with `DistanceUnit`.");
        }

        return sizes;
    }

    private EventSizes FromRedshifts(CosmologySettings cosmology)
    {
        if (ColumnNames.IsErrorBar(table.Columns[column].Name))
        {
            throw new InputException(
                $"The column {table.Quoted(column)} holds error bars, not redshifts. Name another `DistanceColumn`.");
        }

        if (Array.FindIndex(_values, redshift => redshift > MaxRedshift) is >= 0 and var beyond)
        {
            throw table.Error(
                beyond, column, $"is no redshift, which is {MaxRedshift} at most. Leave it blank if it is missing. {Remedy}");
        }

        doubts.Notes.Add(
            $"Redshifts are turned into distances with H0 = {cosmology.HubbleKmPerSecondPerMpc} km/s/Mpc and "
                + $"Omega_m = {cosmology.OmegaMatter}.");
        Func<double, double> toMpc = options.DistancesIn(cosmology);
        return new EventSizes(
            Array.ConvertAll(_values, redshift => redshift > 0 ? toMpc(redshift.Value) : redshift), "redshifts", Unit: null);
    }

    private EventSizes FromLengths()
    {
        if (options.DistanceUnit is { } name)
        {
            LengthUnit given = LengthUnit.Parse(name)!;
            WarnIfOverruled(given);
            return InUnits(_ => given);
        }

        LengthUnit? stated = _column.Stated(Remedy);
        if (_column.StatedByRow(Remedy) is { } byRow)
        {
            return InUnits(row => UnitOfRow(row, byRow[row], stated));
        }

        if (stated is null)
        {
            _column.CheckAssumedMpc(EventSizes.MedianOf(_values), Remedy, doubts);
        }

        return InUnits(_ => stated ?? LengthUnit.Megaparsec) with { IsUnitAssumed = stated is null };
    }

    private LengthUnit UnitOfRow(int row, LengthUnit? own, LengthUnit? stated) => (own, stated) switch
    {
        (not null, not null) when !own.IsSameAs(stated) =>
            throw table.Error(row, column, $"has two units: {own.Name} by its row, and {stated.Name} by its column. {Remedy}"),
        _ => own ?? stated ?? throw table.Error(row, column, $"has no unit beside it, as other rows have. {Remedy}"),
    };

    /// <summary>The user has the last word, since a file can be wrong about itself.</summary>
    private void WarnIfOverruled(LengthUnit given)
    {
        IEnumerable<LengthUnit?> stated = StatedUnit.AllOf(table, column).Select(each => each.Unit).Concat(_column.KnownByRow());
        string? other = _column.OtherQuantity() ?? stated.FirstOrDefault(unit => unit is not null && !unit.IsSameAs(given))?.Name;
        if (other is not null)
        {
            doubts.Warnings.Add(
                $"By the table, {table.Quoted(column)} has {other}, but it is read in the unit {given.Name}, as "
                    + "`DistanceUnit` says.");
        }
    }

    private EventSizes InUnits(Func<int, LengthUnit> unitOfRow)
    {
        LengthUnit?[] units = [.. _values.Select((value, row) => value > 0 ? unitOfRow(row) : null)];
        string names =
            string.Join(" and ", units.OfType<LengthUnit>().Select(unit => unit.Name).Distinct().DefaultIfEmpty("Mpc"));
        return new EventSizes([.. _values.Zip(units, (value, unit) => value * unit?.Mpc)], "distances", names);
    }
}
