using System.CommandLine;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Cli.Options;

/// <summary>Declares flags, and reads their values with messages that name the flag and what it takes.</summary>
internal static class Flags
{
    public static Option<string?> Text(this Command command, string name, string value, string description) =>
        command.With(new Option<string?>(name) { HelpName = value, Description = description });

    public static Option<string[]> List(
        this Command command, string name, string value, string description, bool takesSeveral = false) =>
        command.With(
            new Option<string[]>(name)
            {
                HelpName = value,
                Description = description,
                AllowMultipleArgumentsPerToken = takesSeveral,
            });

    public static Option<bool> Switch(this Command command, string name, string description) =>
        command.With(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public static Option<bool> Json(this Command command) => command.Switch("--json", "Print one JSON object and nothing else.");

    public static Option<string?> Threads(this Command command) =>
        command.Text("--threads", "N", "Threads to use; it changes no result. Default: every core.");

    public static Argument<string> Positional(this Command command, string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        command.Arguments.Add(argument);
        return argument;
    }

    public static string[] All(this ParseResult parsed, Option<string[]> option) => parsed.GetValue(option) ?? [];

    public static int ThreadCount(this ParseResult parsed, Option<string?> option) =>
        parsed.Integer(option, Limits.Threads) ?? Environment.ProcessorCount;

    public static int? Integer(this ParseResult parsed, Option<string?> option, Limits limits) =>
        (int?)parsed.Integer(option, (long)limits.Min, (long)limits.Max);

    public static long? Integer(this ParseResult parsed, Option<string?> option, long min, long max) =>
        parsed.Read(option, $"a whole number from {min} to {max}", text =>
            long.TryParse(text, out long value) && value >= min && value <= max ? value : (long?)null);

    public static double? Number(this ParseResult parsed, Option<string?> option, Limits limits) =>
        parsed.Read(option, $"a number from {limits.Min:G} to {limits.Max:G}", text =>
            Numbers.Parse(text) is { } value && limits.Contains(value) ? value : (double?)null);

    public static double? Seconds(this ParseResult parsed, Option<string?> option) =>
        parsed.Read(option, Durations.Expected, text =>
            Durations.ParseSamples(text) is { } samples ? SampleClock.ToSeconds(samples) : (double?)null);

    public static T? Choice<T>(this ParseResult parsed, Option<string?> option)
        where T : struct, Enum => parsed.Read(option, OneOf<T>(), Names.Parse<T>);

    /// <summary>The values of a repeatable flag, which may also be separated by commas, or be "all".</summary>
    public static T[] Choices<T>(this ParseResult parsed, Option<string[]> option, T[]? all = null)
        where T : struct, Enum
    {
        List<T> chosen = [];
        foreach (string name in parsed.All(option).SelectMany(text => text.Split(',')))
        {
            if (name == "all")
            {
                chosen.AddRange(all ?? Enum.GetValues<T>());
            }
            else
            {
                chosen.Add(Names.Parse<T>(name) ?? throw Invalid(option, $"all, or {OneOf<T>()}", name));
            }
        }

        return [.. chosen.Distinct()];
    }

    public static string Alternatives<T>()
        where T : struct, Enum => string.Join('|', Names.All<T>());

    public static string Listed<T>()
        where T : struct, Enum => string.Join(", ", Names.All<T>());

    /// <summary>Null if the flag was not given. The parser gives null for a text that is not what is expected.</summary>
    public static T? Read<T>(this ParseResult parsed, Option<string?> option, string expected, Func<string, T?> parse)
        where T : struct
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        return parse(text) ?? throw Invalid(option, expected, text);
    }

    public static string OneOf<T>()
        where T : struct, Enum => $"one of {Listed<T>()}";

    private static InputException Invalid(Option option, string expected, string text) =>
        new($"{option.Name} must be {expected}, not {Spelling.Quote(text)}.");

    private static T With<T>(this Command command, T option)
        where T : Option
    {
        command.Options.Add(option);
        return option;
    }
}
