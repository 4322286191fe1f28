using System.CommandLine;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Pipeline;

namespace PehStream.Cli.Commands;

/// <summary><c>samples</c>: the emulated detector's output, unsearched.</summary>
internal sealed class SamplesCommand : Command
{
    public SamplesCommand()
        : base("samples", "Write the emulated detector output to stdout, as little-endian float32 in sigma.")
    {
        SettingsFlags options = new SettingsFlags(this).WithSimulation().WithPacing();
        Option<string?> detector = this.Text("--detector", "NAME", "Which one of a network. Default: detector.ifo.");
        Option<string?> threads = this.Threads();
        SetAction(
            async (parsed, stop) =>
            {
                Settings settings = options.Resolve(parsed);
                if (!Console.IsOutputRedirected)
                {
                    throw new InputException(
                        "samples writes binary data. Send it to a file or a pipe: samples --duration 90s > samples.f32");
                }

                string ifo = parsed.GetValue(detector) ?? settings.Detector.Ifo;
                if (settings.IsNetwork && parsed.GetValue(detector) is null && settings.Ifos.Contains(ifo))
                {
                    Terminal.Notice($"Writing {ifo} of {string.Join(", ", settings.Ifos)}; --detector picks another.");
                }

                await using Stream output = Terminal.OpenOutput();
                int threadCount = parsed.ThreadCount(threads);
                Task Write() => SampleStream.WriteAsync(settings, ifo, threadCount, output, TimeProvider.System, stop);
                bool fillsFile = Terminal.OutputIsFile && settings.DurationSamples is not null;
                await (fillsFile ? Spinner.WhileAsync("Writing the samples", Write, stop) : Write());
            });
    }
}
