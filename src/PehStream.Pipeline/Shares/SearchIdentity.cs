using System.Globalization;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;
using PehStream.Formats.Runs;
using PehStream.Formats.Text;

namespace PehStream.Pipeline.Shares;

/// <summary>
/// All that the shares of one search have in common. Files go by their names and digests, so each machine may have its copy
/// in another folder.
/// </summary>
internal sealed class SearchIdentity(RunDescription run)
{
    private const string Unset = "unset";

    private readonly Dictionary<string, string> _settings = SettingsOf(run);
    private readonly Dictionary<string, string> _input = InputOf(run.Settings);

    /// <summary>The same for the shares of one search. It leaves out the files, of which each share knows only its own.</summary>
    public string Key => string.Join('\n', _settings.Concat(_input));

    private InputSettings Input => run.Settings.Input;

    /// <summary>How this differs from another, as in "from other settings (seed is 2, not 1)". Null if it does not.</summary>
    public string? DifferenceFrom(SearchIdentity other)
    {
        if (Difference(_settings, other._settings) is { } setting)
        {
            return $"from other settings ({setting})";
        }

        string? input = Difference(_input, other._input) ?? FileDifference(other.Input);
        return input is null ? null : $"from other input ({input})";
    }

    private static string? Difference(Dictionary<string, string> own, Dictionary<string, string> other) => own.Keys
        .Union(other.Keys)
        .Select(key => (Key: key, Own: own.GetValueOrDefault(key, Unset), Other: other.GetValueOrDefault(key, Unset)))
        .Where(each => each.Own != each.Other)
        .Select(each => $"{each.Key} is {each.Own}, not {each.Other}")
        .FirstOrDefault();

    private static Dictionary<string, string> SettingsOf(RunDescription run)
    {
        Dictionary<string, string> texts = new(SettingsJson.Texts(run.Settings))
        {
            ["the number of shards"] = Text(run.Settings.Share!.Count),
            ["PehStream's version"] = run.ProductVersion,
            ["the generator"] = run.Generator,
        };

        // The pace changes no result.
        texts.Remove(SettingKeys.Speed);
        texts.Remove(SettingKeys.TrackWallClock);
        return texts;
    }

    private static Dictionary<string, string> InputOf(Settings settings)
    {
        InputSettings input = settings.Input;
        static string OrUnset(string text) => text.Length > 0 ? text : Unset;

        return new()
        {
            ["its kind"] = Names.Of(input.Kind),
            ["the number of files"] = Text(input.Files.Count),
            ["the length in samples"] = Text(settings.Share!.WholeSamples),
            ["`Channel`"] = OrUnset(input.Channel),
            ["`Masks`"] = Names.Of(input.Masks),
            ["`SampleRateHz`"] = input.SampleRateHz is { } rateHz ? Numbers.Exact(rateHz) : Unset,
            ["the kind of bank"] = Names.Of(input.Bank),
            ["`MassesSolar`"] = $"{Numbers.Exact(input.Mass1Solar)},{Numbers.Exact(input.Mass2Solar)}",
            ["the digest of the bank"] = OrUnset(input.BankDigest),
            ["the digest of `Template`"] = OrUnset(input.TemplateDigest),
            ["the digest of `Injections`"] = OrUnset(input.InjectionsDigest),
            ["the digest of the noise curves"] = OrUnset(string.Concat(input.CurveDigests)),
        };
    }

    private static string Text(long number) => number.ToString(CultureInfo.InvariantCulture);

    private string? FileDifference(InputSettings other)
    {
        for (int i = 0; i < Input.Files.Count; i++)
        {
            if (Path.GetFileName(Input.Files[i]) != Path.GetFileName(other.Files[i]))
            {
                return $"it has {Input.Files[i]} in place of {other.Files[i]}";
            }

            if (Input.FileDigests.ElementAtOrDefault(i) is { Length: > 0 } digest
                && other.FileDigests.ElementAtOrDefault(i) is { Length: > 0 } otherDigest
                && digest != otherDigest)
            {
                return Input.Files[i] == other.Files[i]
                    ? $"{Input.Files[i]} changed in between"
                    : $"{Input.Files[i]} holds other data than {other.Files[i]}";
            }
        }

        return null;
    }
}
