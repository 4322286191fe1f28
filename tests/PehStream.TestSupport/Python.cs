using System.Diagnostics;

namespace PehStream.TestSupport;

/// <summary>Debian's Python, for checks that share no code with the product.</summary>
public static class Python
{
    public static string Program => Environment.GetEnvironmentVariable("PEHSTREAM_PYTHON") ?? "/usr/bin/python3";

    public static ChildProcess Start(params string[] arguments) => new(Program, ["-B", "-u", .. arguments]);

    public static async Task<string> RunAsync(params string[] arguments)
    {
        using ChildProcess process = Start(arguments);
        return (await process.SucceedAsync()).Output;
    }

    public static bool IsUsable()
    {
        if (!File.Exists(Program))
        {
            return false;
        }

        const string Check =
            "import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, 'numba scipy astropy h5py msgpack'.split())))";
        using var process = Process.Start(Program, ["-c", Check]);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
