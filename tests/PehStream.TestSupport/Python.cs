using System.Diagnostics;

namespace PehStream.TestSupport;

/// <summary>Debian's Python, for checks that share no code with the product.</summary>
public static class Python
{
    public static string Program => Environment.GetEnvironmentVariable("PEHSTREAM_PYTHON") ?? "/usr/bin/python3";

    /// <summary>Debian has no pyarrow, so pandas' reader of Parquet may be in another Python.</summary>
    public static string WithPandas => Environment.GetEnvironmentVariable("PEHSTREAM_PANDAS_PYTHON") ?? Program;

    public static ChildProcess Start(params string[] arguments) => new(Program, ["-B", "-u", .. arguments]);

    public static async Task<string> RunAsync(params string[] arguments)
    {
        using ChildProcess process = Start(arguments);
        return (await process.SucceedAsync()).Output;
    }

    public static bool Has(string program, string modules)
    {
        if (!File.Exists(program))
        {
            return false;
        }

        const string Check = "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1].split())))";
        using var process = Process.Start(program, ["-c", Check, modules]);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
