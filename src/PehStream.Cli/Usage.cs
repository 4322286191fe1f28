using System.CommandLine;
using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Text;

namespace PehStream.Cli;

/// <summary>Turns the parser's complaints into one short message.</summary>
internal static partial class Usage
{
    public static void Check(ParseResult parsed)
    {
        if (parsed.Errors.Count == 0 || parsed.Action?.ClearsParseErrors == true)
        {
            return;
        }

        Command command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "pehstream --help" : $"pehstream {command.Name} --help";
        string problem = parsed.Errors[0].Message.Split('\n')[0].Trim();

        // A mistyped flag is taken for the source, if the command has one.
        IEnumerable<string> strays = parsed
            .Tokens.Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument)
            .Select(token => token.Value);
        if (parsed.UnmatchedTokens is [var first, ..])
        {
            string unknown = strays.FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal)) ?? first;
            IEnumerable<string> known = unknown.StartsWith('-')
                ? command.Options.Select(option => option.Name)
                : command.Subcommands.Select(each => each.Name);
            problem =
                $"{Spelling.Quote(Secret().Replace(unknown, "://"))} is not expected "
                    + $"here.{(known.Any() ? $" Did you mean {Spelling.Nearest(unknown, known)}?" : "")}";
        }

        throw new InputException($"{problem} See '{help}'.");
    }

    [GeneratedRegex("://.*@")]
    private static partial Regex Secret();
}
