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
        Argument<string> file = this.Positional("FILE", "A GWF, HDF5, text or NumPy file.");
        Option<bool> json = this.Json();
        SetAction(async (parsed, stop) =>
        {
            string path = parsed.GetRequiredValue(file);
            List<ChannelSummary> channels =
                await Spinner.WhileAsync("Reading every sample", () => Task.FromResult(ChannelSummary.AllIn(path)), stop);
            Terminal.Print(parsed.GetValue(json), () => ChannelTables.ToJson(channels), () => ChannelTables.ToText(channels));
        });
    }
}
