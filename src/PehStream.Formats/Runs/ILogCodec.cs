using System.Buffers;
using PehStream.Core.Results;

namespace PehStream.Formats.Runs;

/// <summary>Turns the entries of a run log into the payloads of its frames and back, in one format.</summary>
internal interface ILogCodec
{
    void WriteStarted(IBufferWriter<byte> output);

    /// <summary>Writes consecutive findings as one entry.</summary>
    void WriteFound(IBufferWriter<byte> output, IReadOnlyList<Findings> group);

    void WriteEnded(IBufferWriter<byte> output, RunEnding ending);

    /// <summary>Reads an entry, or throws a MessagePackSerializationException. Most readers need no injections.</summary>
    LogEntry Read(ReadOnlyMemory<byte> payload, bool withInjections);
}
