using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using PehStream.Core;
using PehStream.Formats.Storage;
using PehStream.Inference.Ensembles;

namespace PehStream.Pipeline.Ensembles;

/// <summary>
/// A shard's results as JSON Lines: the plan, then one line for each run, flushed as it ends. A kill costs only the runs in
/// hand.
/// </summary>
internal sealed class ShardFile : IDisposable
{
    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly OpenFile _file;
    private readonly Lock _gate = new();
    private long _writtenBytes;

    /// <summary>Opens a shard to carry it on, or begins it.</summary>
    public ShardFile(string folder, Shard shard, JsonObject plan)
    {
        string path = Path.Combine(folder, shard.FileName);
        _file = LockFile(folder, path, shard);
        try
        {
            ReadOnlySpan<byte> whole = WholeLines(_file);
            Contents = Parse(whole, path) ?? new ShardContents(path, shard, plan, []);
            if (PlanJson.Difference(Contents.Plan, plan) is { } difference)
            {
                throw new InputException($"{path} is from other settings ({difference}). Choose another `Folder`.");
            }

            _writtenBytes = whole.Length;
            RandomAccess.SetLength(_file.Handle, _writtenBytes);
            if (whole.IsEmpty)
            {
                var header = new JsonObject
                {
                    ["format_version"] = FormatVersion,
                    ["shard"] = $"{shard}",
                    ["plan"] = plan.DeepClone(),
                };
                WriteLine(header.ToJsonString());
            }
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public ShardContents Contents { get; }

    /// <summary>Null for a shard that has not got as far as its plan.</summary>
    public static ShardContents? Read(string path)
    {
        try
        {
            using var file = new OpenFile(path, File.OpenHandle(path));
            return Parse(WholeLines(file), path);
        }
        catch (IOException error)
        {
            throw new InputException($"Cannot read {path}: {error.Message} If it is still running, wait for it.", error);
        }
    }

    public void Append(RunResult result)
    {
        lock (_gate)
        {
            WriteLine(JsonSerializer.Serialize(result, Options));
            Contents.Results.Add(result);
        }
    }

    public void Dispose() => _file.Dispose();

    private static OpenFile LockFile(string folder, string path, Shard shard)
    {
        try
        {
            Directory.CreateDirectory(folder);
            return OpenFile.TryLock(path) ?? throw new InputException(
                $"Another process is writing shard {shard}. Wait for it, or choose another `Folder`.");
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException && !Disk.IsFull(error))
        {
            throw new InputException($"Cannot write shard {shard}: {error.Message} Choose another `Folder`.", error);
        }
    }

    /// <summary>The file without a last line that was cut short.</summary>
    private static ReadOnlySpan<byte> WholeLines(OpenFile file)
    {
        Span<byte> bytes = new byte[file.Length];
        bytes = bytes[..file.ReadAt(0, bytes)];
        return bytes[..(bytes.LastIndexOf((byte)'\n') + 1)];
    }

    private static ShardContents? Parse(ReadOnlySpan<byte> lines, string path)
    {
        string text = Encoding.UTF8.GetString(lines).TrimStart('\uFEFF');
        if (text.Split('\n', StringSplitOptions.RemoveEmptyEntries) is not [var first, .. var rest])
        {
            return null;
        }

        try
        {
            JsonNode? header = JsonNode.Parse(first);
            if ((int?)header?["format_version"] != FormatVersion
                || Shard.Parse((string?)header["shard"] ?? "") is not { } shard
                || header["plan"] is not JsonObject plan)
            {
                throw new InputException($"{path} is not a shard in format {FormatVersion}. Use the PehStream that wrote it.");
            }

            return new ShardContents(path, shard, plan, [.. rest.Select(ParseRun)]);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{path} is damaged: {error.Message} Delete it and run that shard again.", error);
        }
    }

    private static RunResult ParseRun(string line) =>
        JsonSerializer.Deserialize<RunResult>(line, Options) ?? throw new JsonException("A line is null.");

    private void WriteLine(string json)
    {
        const string Remedy = "Run this shard again.";
        byte[] line = Encoding.UTF8.GetBytes(json + "\n");
        _file.ThrowIfDisturbed(_writtenBytes, Remedy);
        RandomAccess.Write(_file.Handle, line, _writtenBytes);
        _writtenBytes += line.Length;
        Disk.Flush(_file.Handle, _file.Path);
        _file.ThrowIfDisturbed(_writtenBytes, Remedy);
    }
}
