using System.Text.Json.Nodes;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;

namespace PehStream.Formats.Configuration;

/// <summary>Where a run's stream comes from, and where its frames go, as JSON.</summary>
internal static class InputJson
{
    /// <summary>The first release knew only this mask, and stored no choice. Its runs keep to it.</summary>
    private const MaskUse UnstatedMasks = MaskUse.Dqmask;

    public static JsonObject Write(InputSettings input)
    {
        var json = new JsonObject
        {
            ["kind"] = Names.Of(input.Kind),
            ["files"] = Json.List(input.Files),
            ["channel"] = input.Channel,
            ["template"] = input.Template,
            ["masses"] = new JsonArray(input.Mass1Solar, input.Mass2Solar),
        };
        if (input.FileDigests.Count > 0 || input.TemplateDigest.Length > 0)
        {
            json["file_digests"] = Json.List(input.FileDigests);
            json["template_digest"] = input.TemplateDigest;
        }

        if (input is { Kind: InputKind.Strain, Masks: not UnstatedMasks })
        {
            json["masks"] = Names.Of(input.Masks);
        }

        if (input.SampleRateHz is { } rateHz)
        {
            json["sample_rate_hz"] = rateHz;
        }

        if (input.StartGps is { } startGps)
        {
            json["start_gps"] = startGps;
        }

        if (input.Bank != BankKind.None)
        {
            json["bank"] = new JsonObject
            {
                ["kind"] = Names.Of(input.Bank),
                ["file"] = input.BankFile,
                ["digest"] = input.BankDigest,
                ["templates"] = input.Templates,
            };
        }

        if (input.Follows)
        {
            json["follow"] = true;
        }

        if (input.Injections.Length > 0)
        {
            json["injections"] = input.Injections;
            json["injections_digest"] = input.InjectionsDigest;
        }

        if (input.CurveDigests.Count > 0)
        {
            json["curve_digests"] = Json.List(input.CurveDigests);
        }

        return json;
    }

    public static JsonObject WriteWithoutFiles(InputSettings input)
    {
        JsonObject json = Write(input with { Files = [], FileDigests = [] });
        json["files_omitted"] = input.Files.Count;
        return json;
    }

    public static InputSettings Read(JsonNode json)
    {
        InputKind kind = Names.Parse<InputKind>(json.Field("kind").GetValue<string>())
            ?? throw new FormatException("The kind of input is unknown.");
        return WithBank(json["bank"], new()
        {
            Kind = kind,
            Files = [.. json.Field("files").AsArray().GetValues<string>()],
            FileDigests = [.. json["file_digests"]?.AsArray().GetValues<string>() ?? []],
            Channel = json.Field("channel").GetValue<string>(),
            Masks = kind == InputKind.Strain ? ReadMasks(json["masks"]) : default,
            SampleRateHz = json["sample_rate_hz"]?.GetValue<double>(),
            StartGps = json["start_gps"]?.GetValue<double>(),
            Template = json.Field("template").GetValue<string>(),
            TemplateDigest = json["template_digest"]?.GetValue<string>() ?? "",
            Follows = json["follow"]?.GetValue<bool>() ?? false,
            Injections = json["injections"]?.GetValue<string>() ?? "",
            InjectionsDigest = json["injections_digest"]?.GetValue<string>() ?? "",
            CurveDigests = new([.. json["curve_digests"]?.AsArray().GetValues<string>() ?? []]),
            Mass1Solar = json.Field("masses").AsArray().GetValues<double>().First(),
            Mass2Solar = json.Field("masses").AsArray().GetValues<double>().Last(),
        });
    }

    public static JsonObject Write(FrameSettings frames) => new()
    {
        ["folder"] = frames.Folder,
        ["format"] = Names.Of(frames.Format),
        ["seconds"] = frames.Seconds,
        ["keep"] = frames.Kept,
    };

    public static FrameSettings ReadFrames(JsonNode json)
    {
        var frames = new FrameSettings(json.Field("folder").GetValue<string>())
        {
            Format = Names.Parse<FrameFormat>(json.Field("format").GetValue<string>())
                ?? throw new FormatException("The format of the frames is unknown."),
            Seconds = json.Field("seconds").GetValue<int>(),
            Kept = json["keep"]?.GetValue<int>(),
        };
        bool isSound = Limits.FrameSeconds.Contains(frames.Seconds) && frames.Kept is null or > 0;
        return isSound ? frames : throw new FormatException("The length or the number of the frames is out of range.");
    }

    private static InputSettings WithBank(JsonNode? bank, InputSettings input) => bank is null ? input : input with
    {
        Bank = Names.Parse<BankKind>(bank.Field("kind").GetValue<string>())
            ?? throw new FormatException("The kind of bank is unknown."),
        BankFile = bank.Field("file").GetValue<string>(),
        BankDigest = bank.Field("digest").GetValue<string>(),
        Templates = bank.Field("templates").GetValue<int>(),
    };

    private static MaskUse ReadMasks(JsonNode? json) => json is null
        ? UnstatedMasks
        : Names.Parse<MaskUse>(json.GetValue<string>()) ?? throw new FormatException("The choice of masks is unknown.");
}
