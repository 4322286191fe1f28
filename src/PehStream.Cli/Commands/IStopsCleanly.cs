using System.CommandLine;

namespace PehStream.Cli.Commands;

/// <summary>A command for which a stop signal can be a proper way to end. For any other, it is a failure.</summary>
internal interface IStopsCleanly
{
    bool StopsCleanly(ParseResult parsed);
}
