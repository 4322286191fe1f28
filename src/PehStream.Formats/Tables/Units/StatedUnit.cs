using System.Text.RegularExpressions;
using PehStream.Formats.Text;

namespace PehStream.Formats.Tables.Units;

/// <summary>One place where a table gives the unit of a column of distances.</summary>
/// <param name="Text">The unit as it is written.</param>
/// <param name="Unit">Null if it is not known.</param>
/// <param name="Place">Where it stands, for a message.</param>
internal sealed partial record StatedUnit(string Text, LengthUnit? Unit, string Place)
{
    private const string InName = "its name";

    /// <summary>Words that say which distance it is, and nothing of its unit.</summary>
    private static readonly HashSet<string> Qualifiers = new(StringComparer.OrdinalIgnoreCase)
    {
        "luminosity", "lum", "l", "d", "dl", "median", "med", "mean", "avg", "average", "best", "map", "ml", "maxl",
        "value", "val", "true", "est", "estimate", "estimated", "posterior", "pe", "source", "src", "host", "event",
        "ci", "cl", "in", "unit", "units", "of",
    };

    /// <summary>Wherever the table states it: with the column, in its name, in its description, or in a remark.</summary>
    public static List<StatedUnit> AllOf(InputTable table, int index)
    {
        InputColumn column = table.Columns[index];
        List<StatedUnit> stated = [.. InBrackets(column.Name), .. OutsideBrackets(column.Name)];
        if (!NumberColumn.IsBlank(column.Unit))
        {
            stated.AddRange(InPhrase(column.Unit, "its unit"));
        }

        if (!OtherSubject().IsMatch(column.Description))
        {
            stated.AddRange(InSentence(column.Description, "its description"));
        }

        foreach (Clause clause in ColumnRemarks.Of(table, index, text => SpeaksOfLength(text) || UnitWord().IsMatch(text)))
        {
            stated.AddRange(InRemark(clause, column.Name));
        }

        return stated;
    }

    /// <summary>
    /// Whether a clause ends in another unit than Mpc, whatever words come before. One that does not speak of distances must say
    /// "units of" and a length.
    /// </summary>
    public static bool EndsInOtherUnit(string text)
    {
        static bool IsLength(Match closing) =>
            closing.Groups["announces"].Success && LengthUnit.Parse(closing.Groups["unit"].Value) is not null;
        bool isOfDistances = DistanceWord().IsMatch(text);
        return ClosingUnit().Matches(text).Any(closing => (isOfDistances || IsLength(closing)) && IsOtherThanMpc(closing));
    }

    /// <summary>Whether a remark is of a horizon or a limit, and not of the events.</summary>
    public static bool IsOfOtherDistance(string text) => OtherDistance().IsMatch(text);

    /// <summary>The words that follow "distance" in a name, and that are neither a unit nor a usual qualifier.</summary>
    public static string[] OddWordsIn(string name)
    {
        Match stem = Stem().Match(ColumnNames.OutsideBrackets(name));
        return stem.Success && !OutsideBrackets(name).Any() ? OddWords(stem.Result("$'")) : [];
    }

    /// <summary>Whether a name is "distance", or a usual short form of it, with nothing else but a unit or a qualifier.</summary>
    public static bool IsNameOfDistance(string name)
    {
        Match stem = Stem().Match(ColumnNames.OutsideBrackets(name).Trim());
        string[] odd = OddWords(stem.Success ? stem.Result("$'") : "");
        bool endsInUnit = odd.Length == 0 || LengthUnit.Parse(string.Join(' ', odd)) is not null;

        // A number is a percentile, or marks one of several distances.
        return stem is { Success: true, Index: 0 } && endsInUnit && !ColumnNames.OutsideBrackets(name).Any(char.IsAsciiDigit);
    }

    private static bool IsOtherThanMpc(Match closing)
    {
        string text = closing.Groups["unit"].Value;
        LengthUnit? unit = LengthUnit.Parse(text) ?? (LengthUnit.AtStartOf(text) is { HasNumber: false } word ? word.Unit : null);
        return unit is null ? closing.Groups["announces"].Success : !unit.IsSameAs(LengthUnit.Megaparsec);
    }

    private static bool SpeaksOfLength(string text) => LengthUnit.MentionedIn(text).Any() || DistanceWord().IsMatch(text);

    private static string[] OddWords(string text) =>
        [.. Letters().Matches(text).Select(word => word.Value).Where(word => !Qualifiers.Contains(word))];

    private static IEnumerable<StatedUnit> InBrackets(string name) =>
        ColumnNames.BracketedIn(name).SelectMany(text => InPhrase(text[1..^1], InName));

    /// <summary>The letter case must not count, so distanceGpc is split by what it starts and ends with.</summary>
    private static IEnumerable<StatedUnit> OutsideBrackets(string name)
    {
        string words = JoinedUnit().Replace(Stem().Replace(ColumnNames.OutsideBrackets(name).Replace('/', ' '), " ", 1), " $0");
        return LengthUnit.MentionedIn(words).Select(each => new StatedUnit(each.Text, each.HasNumber ? null : each.Unit, InName));
    }

    /// <summary>A text that is meant as a unit, so that whatever else it says is an unknown one.</summary>
    private static StatedUnit[] InPhrase(string text, string place)
    {
        if (LengthUnit.Parse(text) is { } unit)
        {
            return [new StatedUnit(text, unit, place)];
        }

        LengthUnit[] among = [.. text.Split(',', ';').Select(OddWordsAsUnit).OfType<LengthUnit>()];
        bool onlyQualifies =
            OddWords(text).Length == 0 && (text.Contains('%', StringComparison.Ordinal) || !text.Any(char.IsAsciiDigit));
        return among.Length > 0 || onlyQualifies
            ? Array.ConvertAll(among, each => new StatedUnit(text, each, place))
            : [new StatedUnit(text, Unit: null, place)];
    }

    /// <summary>As in "in Gpc" or "median Gpc".</summary>
    private static LengthUnit? OddWordsAsUnit(string text) =>
        LengthUnit.Parse(string.Join(' ', text.Split(' ').Where(word => !Qualifiers.Contains(word))));

    /// <summary>In a sentence, a unit after a number is a quantity, unless the sentence gives it as the unit.</summary>
    private static IEnumerable<StatedUnit> InSentence(string text, string place)
    {
        if (GivenAsUnit().Match(text) is { Success: true } given && LengthUnit.Parse(given.Groups["unit"].Value) is { } scaled)
        {
            return [new StatedUnit(given.Groups["unit"].Value, scaled, place)];
        }

        return LengthUnit.MentionedIn(text)
            .Where(each => !each.HasNumber)
            .Select(each => new StatedUnit(each.Text, each.Unit, place));
    }

    /// <summary>A remark gives the unit only if that follows right on the distance, or if it is a list of units.</summary>
    private static IEnumerable<StatedUnit> InRemark(Clause clause, string columnName)
    {
        string place = $"the remark {Spelling.Quote(clause.Line)}";
        if (OtherDistance().IsMatch(clause.Text))
        {
            return [];
        }

        IEnumerable<string> afterDistances = DistanceWord().Matches(clause.Text).Select(word => word.Result("$'"));
        string[] endings = [.. ColumnRemarks.After(columnName, clause.Text).Concat(afterDistances)];
        return endings.Length == 0 && ListOfUnits().IsMatch(clause.Line)
            ? InSentence(clause.Text, place)
            : endings.Select(ending => AfterSubject(ending, place)).OfType<StatedUnit>();
    }

    /// <summary>As in "are given in Gpc", "unit: furlong" or "[100 Mpc]".</summary>
    private static StatedUnit? AfterSubject(string ending, string place)
    {
        Match link = LinkToUnit().Match(ending);
        string rest = ending[link.Length..].TrimEnd(' ', '.', '"', '\'', ')', ']', '}');
        bool announcesUnit = link.Groups["announces"].Success;
        bool startsWithNumber = rest is [>= '0' and <= '9', ..];
        if (startsWithNumber)
        {
            return announcesUnit && LengthUnit.Parse(rest) is { } scaled ? new StatedUnit(rest, scaled, place) : null;
        }

        if (LengthUnit.AtStartOf(rest) is { } mention)
        {
            return new StatedUnit(mention.Text, mention.Unit, place);
        }

        // More words after a mere "in" are a sentence, such as "in the source frame".
        bool saysUnit = UnitWord().IsMatch(link.Value);
        bool isName = rest.Length > 0 && rest.Split(' ').Length <= (saysUnit ? 2 : 1);
        bool isCitation = !saysUnit && Citation().IsMatch(link.Value + rest);
        return announcesUnit && isName && !isCitation ? new StatedUnit(rest, Unit: null, place) : null;
    }

    [GeneratedRegex(@"(lum(inosity)?[ _.-]?)?dist(ances?)?|(?<![a-z])d[ _]?(lum|l)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Stem();

    [GeneratedRegex(@"(?<=[a-z])([gkm]pc|[gm]lyr?)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex JoinedUnit();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Letters();

    [GeneratedRegex(@"distances?|(?<![a-z])((dist|dunit|distunit|d_?l)s?(?![a-z])|length(?=.unit))", RegexOptions.IgnoreCase)]
    private static partial Regex DistanceWord();

    [GeneratedRegex("unit", RegexOptions.IgnoreCase)]
    private static partial Regex UnitWord();

    [GeneratedRegex(@"\A\W*(\w+ )?units?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex ListOfUnits();

    /// <summary>As in "in GWTC-3" and "as reported in GCN". A unit in words has no digit, and is a plural.</summary>
    [GeneratedRegex(
        @"in ([a-z]\S*[0-9]\S*|parentheses|brackets)\z|(as|reported|stated|specified|tabulated|stored) in \S*[^s]\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Citation();

    [GeneratedRegex(
        "(?<![a-z])(horizon|limit|max(imum)?(?!.likelihood)|min|minimum|range|projected|offset)(?![a-z])",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherDistance();

    [GeneratedRegex(
        @"(units?( of| ?[:=])|(?<![a-z])in(?! units)|\[|\() ?(?<unit>[0-9][^\])]{1,30}?)[\])\s.""']*\z", RegexOptions.IgnoreCase)]
    private static partial Regex GivenAsUnit();

    [GeneratedRegex(
        @"((?<announces>units? of )(?!km ?/? ?s)|(?<![a-z])in (?!units? of )|[\[(])"
            + @"(?<unit>((?! in )[^\[\](),;]){1,30}?)[\]) .""']{0,4}(\z|[,;]|\. | and )",
        RegexOptions.IgnoreCase)]
    private static partial Regex ClosingUnit();

    /// <summary>The words and signs that may stand between a distance and its unit.</summary>
    [GeneratedRegex(
        @"\A((?<announces>\[)|\([^()]{0,40}(%|median|mean)[^()]{0,40}\)(?=.* in )|[\s_:=/.""'({-]"
            + "|(?<![a-z])((?<announces>in|units?)|is|are|all|given|measured|expressed|quoted|listed|reported|stated|specified"
            + "|tabulated|stored|as|of|the|column|values?|luminosity|distances?|median"
            + "|from (the )?earth|to (the|each) (source|event|merger|burst|host( galaxy)?))(?![a-z]))*",
        RegexOptions.IgnoreCase)]
    private static partial Regex LinkToUnit();

    [GeneratedRegex("(?<![a-z])(from(?! (the )?earth)|converted|errors?|uncertaint)", RegexOptions.IgnoreCase)]
    private static partial Regex OtherSubject();
}
