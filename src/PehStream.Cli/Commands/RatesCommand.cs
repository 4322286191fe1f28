using System.CommandLine;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Core.Configuration;
using PehStream.Reports.Text;

namespace PehStream.Cli.Commands;

/// <summary><c>rates</c>: the population model, and the horizon that follows from it.</summary>
internal sealed class RatesCommand : Command
{
    public RatesCommand()
        : base("rates", "Print the population model by redshift, and the PEH band by observation time.")
    {
        var options = new SettingsFlags(this);
        Option<string?> model = this.Text(
            "--sfr", Flags.Alternatives<StarFormation>(), "The star formation model of the first population.");
        Option<bool> json = this.Json();
        SetAction(parsed =>
        {
            Settings settings = options.Resolve(parsed);
            if (parsed.Choice<StarFormation>(model) is { } chosen)
            {
                settings = settings.WithFirstPopulation(first => first with { StarFormation = chosen });
            }

            Terminal.Print(
                parsed.GetValue(json), () => PopulationTables.ToJson(settings), () => PopulationTables.ToText(settings));
        });
    }
}
