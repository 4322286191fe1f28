using System.CommandLine;
using PehStream.Core.Configuration;
using PehStream.Formats.Text;
using PehStream.Pipeline;

namespace PehStream.Cli.Options;

/// <summary>
/// The flags of <c>run</c> that are about strain: how to read and search it, what to add, and where to write it.
/// </summary>
internal sealed class StrainFlags(Command command)
{
    private readonly Option<bool> _follow = command.Switch("--follow", "Search frames as they appear in the folder of --input.");

    private readonly Option<string?> _frameWait = command.Text(
        "--frame-wait", "10s", "How long --follow waits for a late frame before it counts a gap.");

    private readonly Option<string?> _sampleRate = command.Text(
        "--sample-rate", "HZ", "The rate of strain in text or .npy files that have no times.");

    private readonly Option<string?> _channel = command.Text(
        "--channel", "NAME", "The channel, in strain files that hold several.");

    private readonly Option<string?> _masks = command.Text(
        "--masks", Flags.Alternatives<MaskUse>(), "Which flags make a gap; quality keeps hardware injections. Default: all.");

    private readonly Option<string?> _template = command.Text("--template", "FILE", "Search strain for this one waveform.");

    private readonly Option<string?> _bank =
        command.Text("--bank", "FILE", "Search strain with this PyCBC bank, and place none.");

    private readonly Option<string?> _masses = command.Text(
        "--masses", "M1,M2", "Search strain for this one pair of solar masses.");

    private readonly Option<string?> _inject = command.Text("--inject", "FILE", "Add the mergers of this table to the strain.");
    private readonly Option<string?> _frames = command.Text(
        "--frames", "DIR", "Write the strain as a low-latency stream of frames.");

    private readonly Option<string?> _frameFormat = command.Text(
        "--frame-format", Flags.Alternatives<FrameFormat>(), "The kind of file of those frames. Default: gwf.");

    private readonly Option<string?> _frameSeconds = command.Text("--frame-seconds", "N", "The length of a frame. Default: 1.");

    private readonly Option<string?> _keepFrames = command.Text(
        "--keep-frames", "N|all", $"Of each detector. Default: all, or {FrameSettings.KeptWithoutEnd} in a run without an end.");

    public RunOptions AddTo(RunOptions options, ParseResult parsed) => options with
    {
        Follow = parsed.GetValue(_follow),
        FrameWait = parsed.Seconds(_frameWait) is { } seconds ? TimeSpan.FromSeconds(seconds) : options.FrameWait,
        SampleRateHz = parsed.Number(_sampleRate, Limits.SampleRateHz),
        Channel = parsed.GetValue(_channel),
        Masks = parsed.Choice<MaskUse>(_masks),
        Template = parsed.GetValue(_template),
        Bank = parsed.GetValue(_bank),
        MassesSolar = parsed.Read(_masses, "two solar masses from 1 to 250, such as 39,32", ParseMasses),
        Injections = parsed.GetValue(_inject),
        FramesFolder = parsed.GetValue(_frames),
        FrameFormat = parsed.Choice<FrameFormat>(_frameFormat),
        FrameSeconds = parsed.Integer(_frameSeconds, Limits.FrameSeconds),
        KeepFrames = parsed.GetValue(_keepFrames) == "all" ? int.MaxValue : parsed.Integer(_keepFrames, Limits.KeptFrames),
    };

    private static (double, double)? ParseMasses(string text)
    {
        double[] massesSolar = [.. text.Split(',').Select(part => Numbers.Parse(part) ?? double.NaN)];
        return massesSolar.Length == 2 && massesSolar.All(Limits.MassSolar.Contains) ? (massesSolar[0], massesSolar[1]) : null;
    }
}
