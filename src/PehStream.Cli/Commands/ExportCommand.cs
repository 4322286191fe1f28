using System.CommandLine;
using PehStream.Cli.Options;
using PehStream.Cli.Output;
using PehStream.Core;
using PehStream.Formats.Export;
using PehStream.Formats.Storage;
using PehStream.Formats.Strain;
using PehStream.Formats.Text;
using PehStream.Pipeline;
using PehStream.Pipeline.Feeds;

namespace PehStream.Cli.Commands;

/// <summary><c>export</c>: a table from a run, finished or not.</summary>
internal sealed class ExportCommand : Command, IStopsCleanly
{
    private readonly Argument<string> _folder;
    private readonly Option<string?> _table;
    private readonly Option<string?> _format;
    private readonly Option<string?> _after;
    private readonly Option<string?> _out;
    private readonly Option<bool> _follow;
    private readonly Option<bool> _marks;

    public ExportCommand()
        : base("export", "Write a table of a run, also while it is being written.")
    {
        _folder = this.Positional("DIR", "The run's folder.");
        _table = this.Text("--table", "NAME", $"One of {Flags.Listed<TableKind>()}. Default: triggers.");
        _format = this.Text(
            "--format", "NAME", $"One of {Flags.Listed<TableFormat>()}. Default: by the extension of --out, or csv.");
        _follow = this.Switch("--follow", "Keep writing until the run ends.");
        _after = this.Text("--after", "ID", "Start after this id.");
        _marks = this.Switch("--marks", "Add the run's description, live-time marks and an end mark.");
        _out = this.Text("--out", "FILE", "The file to write. Default: standard output.");
        SetAction(ExportAsync);
    }

    public bool StopsCleanly(ParseResult parsed) => parsed.GetValue(_follow);

    private static async Task WriteAsync(RunReader run, ExportRequest request, string? path, CancellationToken stop)
    {
        if (path is not null)
        {
            await OutputFile.WriteAsync(path, inPlace: request.Follows, output => run.ExportAsync(request, output, stop));
            return;
        }

        await using Stream standardOutput = Terminal.OpenOutput();
        await run.ExportAsync(request, standardOutput, stop);
    }

    private static TableFormat FormatNamedBy(string? path)
    {
        string extension = Path.GetExtension(path ?? "").ToLowerInvariant();
        TableFormat? format = extension switch
        {
            "" or ".csv" or ".txt" => TableFormat.Csv,
            ".jsonl" => TableFormat.Jsonl,
            ".msgpack" => TableFormat.Msgpack,
            ".hdf5" or ".hdf" or ".h5" => TableFormat.Hdf5,
            ".parquet" => TableFormat.Parquet,
            _ => null,
        };
        if (format is null)
        {
            Terminal.Warn(
                $"The extension {Spelling.Quote(extension)} names no format of export, so the file will be CSV. "
                    + $"--format takes {Flags.Listed<TableFormat>()}.");
        }

        return format ?? TableFormat.Csv;
    }

    private async Task ExportAsync(ParseResult parsed, CancellationToken stop)
    {
        string? path = parsed.GetValue(_out) is { } name and not "-" ? OutputFile.Checked(name) : null;
        ExportRequest request = ReadRequest(parsed, path);
        string folder = parsed.GetRequiredValue(_folder);
        RunReader run = request.Follows
            ? await RunReader.WaitForAsync(folder, Terminal.Warn, stop)
            : new RunReader(folder, Terminal.Warn);

        // A screen shows the rows themselves, and a pipe has its reader.
        bool goesToFile = path is null ? Terminal.OutputIsFile : !InputFiles.IsPipe(path);
        Task Write() => WriteAsync(run, request, path, stop);
        await (goesToFile && !request.Follows ? Spinner.WhileAsync("Writing the table", Write, stop) : Write());
    }

    private ExportRequest ReadRequest(ParseResult parsed, string? path)
    {
        TableFormat format = parsed.Choice<TableFormat>(_format) ?? FormatNamedBy(path);
        var request = new ExportRequest(
            parsed.Choice<TableKind>(_table) ?? TableKind.Triggers,
            format,
            parsed.Integer(_after, 0, long.MaxValue) ?? 0,
            parsed.GetValue(_follow),
            parsed.GetValue(_marks));
        if (format is TableFormat.Hdf5 or TableFormat.Parquet && request.Follows)
        {
            string formatName = format == TableFormat.Hdf5 ? "HDF5" : "Parquet";
            throw new InputException($"{formatName} cannot be streamed. Use --follow with csv, jsonl or msgpack.");
        }

        if (request.Table == TableKind.Segments && request.AfterId > 0)
        {
            throw new InputException("Segments have no ids, so --after does not apply to them.");
        }

        if (request.Table == TableKind.Background && (request.AfterId > 0 || request.HasMarks))
        {
            throw new InputException("The background is of the whole run, so --after and --marks do not apply to it.");
        }

        if (request.Table is TableKind.Catalog or TableKind.Background && request.Follows)
        {
            throw new InputException("That table changes as the slides grow, so it cannot be followed. Follow --table events.");
        }

        bool goesToScreen = path is null && !Console.IsOutputRedirected;
        if (goesToScreen && format is TableFormat.Hdf5 or TableFormat.Msgpack or TableFormat.Parquet)
        {
            throw new InputException("That format is binary. Give --out FILE, or use a pipe.");
        }

        return request;
    }
}
