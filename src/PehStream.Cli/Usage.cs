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
        string problem = parsed.UnmatchedTokens.Count > 0 ? Unexpected(parsed) : parsed.Errors[0].Message.Split('\n')[0].Trim();
        throw new InputException($"{problem} See '{help}'.");
    }

    private static string Unexpected(ParseResult parsed)
    {
        // A mistyped flag is taken for the source, if the command has one.
        string unknown = parsed.Tokens
            .Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument)
            .Select(token => token.Value)
            .FirstOrDefault(text => text.StartsWith("--", StringComparison.Ordinal), parsed.UnmatchedTokens[0]);

        Command command = parsed.CommandResult.Command;
        string[] known = unknown.StartsWith('-')
            ? [.. command.Options.Select(option => option.Name)]
            : [.. command.Subcommands.Select(each => each.Name)];
        string hint = known.Length > 0 ? $" Did you mean {Spelling.Nearest(unknown, known)}?" : "";
        return $"{Spelling.Quote(Secret().Replace(unknown, "://"))} is not expected here.{hint}";
    }

    [GeneratedRegex("://.*@")]
    private static partial Regex Secret();
}
