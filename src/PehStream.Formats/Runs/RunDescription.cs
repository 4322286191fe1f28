using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Configuration;

namespace PehStream.Formats.Runs;

/// <summary>What <c>run.json</c> holds: everything needed to read a run, and to carry it on.</summary>
/// <param name="FormatVersion">The format that the run was begun in, and keeps.</param>
/// <param name="Id">Tells this run from others with the same settings, in subjects and metrics.</param>
/// <param name="Created">When the run was first started.</param>
/// <param name="ProductVersion">The version that started it.</param>
/// <param name="Generator">The name of the random generator.</param>
/// <param name="Settings">The whole resolved configuration.</param>
internal sealed record RunDescription(
    int FormatVersion, string Id, DateTimeOffset Created, string ProductVersion, string Generator, Settings Settings)
{
    /// <summary>Room for as many input files as a command line can name.</summary>
    public const int MaxMegabytes = 256;

    public static string CurrentProductVersion { get; } = typeof(RunDescription).Assembly.GetName().Version!.ToString(3);

    public ILogCodec Codec => RunFormats.CodecOf(FormatVersion, Settings);

    public static RunDescription New(int formatVersion, string generator, Settings settings, TimeProvider time)
    {
        string id = RandomNumberGenerator.GetHexString(12, lowercase: true);
        return new RunDescription(formatVersion, id, time.GetUtcNow(), CurrentProductVersion, generator, settings);
    }

    /// <summary>Reads a description; the origin is its file or URL, for messages.</summary>
    public static RunDescription Parse(string text, string origin)
    {
        try
        {
            JsonNode json = JsonNode.Parse(text) ?? throw new FormatException("It is empty.");
            int format = json.Field("format_version").GetValue<int>();
            if (!RunFormats.IsKnown(format))
            {
                throw new InputException(
                    $"{origin} is in format {format}, and this PehStream ({CurrentProductVersion}) reads format "
                        + $"{RunFormats.Newest} at most. Use a newer PehStream.");
            }

            return Read(json, origin, onUnknownSetting: null);
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException or ArgumentException)
        {
            throw new InputException($"{origin} is not a valid run description: {error.Message} Restore it from a copy.", error);
        }
    }

    /// <summary>Reads the fields. Without a handler, a setting that this version does not know is an error.</summary>
    /// <exception cref="FormatException">A field is missing or wrong.</exception>
    public static RunDescription Read(JsonNode json, string origin, Action<string>? onUnknownSetting)
    {
        string id = json.Field("id").GetValue<string>();
        if (id.Length is 0 or > 64 || !id.All(char.IsAsciiLetterOrDigit))
        {
            throw new FormatException("The id must be letters and digits.");
        }

        Settings settings = SettingsJson.Read(json.Field("configuration").AsObject(), origin, onUnknownSetting);
        InputSettings input = InputJson.Read(json.Field("input"));

        // The log of a bank search has found injections only if its description says so.
        if (input.HasTemplateColumns && json["configuration"]?["search"]?["sensitivity"] is null)
        {
            BankSettings bank = settings.Search.Bank with { MeasuresSensitivity = false };
            settings = settings with { Search = settings.Search with { Bank = bank } };
        }

        FrameSettings? frames = json["frames"] is { } written ? InputJson.ReadFrames(written) : null;
        TimeShare? share = json["shard"] is { } shard ? ShareJson.Read(shard) : null;
        return new RunDescription(
            json["format_version"]?.GetValue<int>() ?? RunFormats.First,
            id,
            DateTimeOffset.Parse(json.Field("created").GetValue<string>(), CultureInfo.InvariantCulture),
            json.Field("product_version").GetValue<string>(),
            json.Field("generator").GetValue<string>(),
            settings with { Input = input, Frames = frames, Share = share });
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["product_version"] = ProductVersion,
            ["id"] = Id,
            ["created"] = Created.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture),
            ["generator"] = Generator,
            ["seed"] = Settings.Seed,
            ["configuration"] = SettingsJson.Write(Settings),
            ["input"] = InputJson.Write(Settings.Input),
        };
        if (Settings.Frames is { } frames)
        {
            json["frames"] = InputJson.Write(frames);
        }

        if (Settings.Share is { } share)
        {
            json["shard"] = ShareJson.Write(share);
        }

        return json;
    }
}
