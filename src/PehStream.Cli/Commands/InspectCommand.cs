using System.CommandLine;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Formats.Strain;
using PehStream.Reports.Text;

namespace PehStream.Cli.Commands;

/// <summary><c>inspect</c>: what a strain file holds.</summary>
internal sealed class InspectCommand : Command
{
    public InspectCommand()
        : base("inspect", "List the channels of a strain file, and verify its checksums.")
    {
        Argument<string> file = this.Positional("FILE", "A GWF or HDF5 file, or GWOSC's text.");
        Option<bool> json = this.Json();
        SetAction(parsed =>
        {
            List<ChannelSummary> channels = ChannelSummary.AllIn(parsed.GetRequiredValue(file));
            Terminal.Print(parsed.GetValue(json), () => ChannelTables.ToJson(channels), () => ChannelTables.ToText(channels));
        });
    }
}
