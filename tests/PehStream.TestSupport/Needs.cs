using System.Collections.Concurrent;
using Xunit;

namespace PehStream.TestSupport;

/// <summary>Something outside the SDK that a test uses.</summary>
public enum Need
{
    Nats,
    Prometheus,
    Slurm,
    Chromium,
    Strace,
    Curl,
    Python,
    Pandas,
    PublicData,
    Reference,
}

/// <summary>
/// Says why a test must be skipped. With PEHSTREAM_NO_SKIP set, only the absence of files from outside the project, or
/// of pyarrow, which Debian lacks, is a reason.
/// </summary>
public static class Needs
{
    private static readonly ConcurrentDictionary<Need, string?> Missing = new();

    public static string? Find(string program) =>
        $"{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin"
            .Split(':')
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);

    public static string? SkipReason(params Need[] needs) =>
        needs.Select(need => Missing.GetOrAdd(need, WhatIsMissing)).FirstOrDefault(missing => missing is not null) is { } what
            ? $"needs {what}"
            : null;

    private static string? WhatIsMissing(Need need)
    {
        static string? Programs(params string[] names) => names.FirstOrDefault(name => Find(name) is null);
        return need switch
        {
            Need.PublicData => Directory.Exists(Repository.Data) ? null : "the public data in PEHSTREAM_DATA",
            Need.Reference => File.Exists(Repository.ReferenceChain) ? null : "reference/chain.py beside PEHSTREAM_DATA",
            Need.Pandas when Environment.GetEnvironmentVariable("PEHSTREAM_PANDAS_PYTHON") is null =>
                Python.Has(Python.Program, "pandas pyarrow") ? null : "pandas and pyarrow, or PEHSTREAM_PANDAS_PYTHON",
            Need.Pandas => null,
            _ when Environment.GetEnvironmentVariable("PEHSTREAM_NO_SKIP") is { Length: > 0 } => null,
            Need.Nats => Programs("nats-server"),
            Need.Prometheus => Programs("prometheus", "promtool"),
            Need.Slurm => Programs("slurmctld", "slurmd", "sbatch", "munged"),
            Need.Chromium => Programs("chromium"),
            Need.Strace => Programs("strace"),
            Need.Curl => Programs("curl"),
            _ => Python.Has(Python.Program, "numba scipy astropy h5py msgpack")
                ? null
                : $"{Python.Program} with numba, scipy, astropy, h5py and msgpack",
        };
    }
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class FactNeedingAttribute(params Need[] needs) : FactAttribute
{
    public IReadOnlyList<Need> Needs => needs;

    public override string? Skip => TestSupport.Needs.SkipReason(needs);
}

[AttributeUsage(AttributeTargets.Method)]
public sealed class TheoryNeedingAttribute(params Need[] needs) : TheoryAttribute
{
    public IReadOnlyList<Need> Needs => needs;

    public override string? Skip => TestSupport.Needs.SkipReason(needs);
}
