using System.CommandLine;
using PehStream.Core.Configuration;
using PehStream.Inference;

namespace PehStream.Cli.Options;

/// <summary>The flags that choose and tune the estimators.</summary>
internal sealed class MethodFlags(Command command)
{
    private readonly Option<string[]> _methods = command.List(
        "--method", Flags.Alternatives<FitMethod>(), "An estimator. Repeatable. Default: all that suit the data.");
    private readonly Option<string[]> _models = command.List(
        "--sfr",
        Flags.Alternatives<StarFormation>() + "|all",
        "A star formation model. Repeatable. Default: the configured one.");
    private readonly Option<bool> _signalsOnly = command.Switch("--signals-only", "Use only the triggers that are injections.");
    private readonly Option<string?> _subsets = command.Text(
        "--subsets", "N|auto", "Parts with their own records. Default: 4, or 1 for a catalog.");
    private readonly Option<string?> _direction = command.Text(
        "--direction", Flags.Alternatives<Direction>(), "Of the records. Default: both, or forward for a catalog.");

    public FitOptions Read(ParseResult parsed) => new()
    {
        Methods = parsed.Choices<FitMethod>(_methods),
        Models = parsed.Choices<StarFormation>(_models, all: StarFormations.Histories),
        SignalsOnly = parsed.GetValue(_signalsOnly),
        Subsets = parsed.GetValue(_subsets) == "auto" ? FitOptions.TestedSubsets : parsed.Integer(_subsets, Limits.Subsets),
        Direction = parsed.Choice<Direction>(_direction),
    };
}
