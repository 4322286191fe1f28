namespace PehStream.TestSupport;

/// <summary>A real JetStream server on loopback, which can be killed and started again on the same port and store.</summary>
public sealed class NatsServer(params string[] options) : IDisposable
{
    private readonly TempFolder _store = new();
    private ChildProcess? _process;

    public int Port { get; } = Web.FreePort();

    public string Url => $"nats://127.0.0.1:{Port}";

    public static NatsServer[] Cluster(int size)
    {
        string[] routes = [.. Enumerable.Range(0, size).Select(_ => $"nats://127.0.0.1:{Web.FreePort()}")];
        return
        [
            .. routes.Select(
                (route, i) =>
                    new NatsServer(
                        "--name", $"n{i}", "--cluster_name", "test", "--cluster", route, "--routes", string.Join(',', routes))),
        ];
    }

    public async Task StartAsync()
    {
        ChildProcess process = _process = new ChildProcess(
            "nats-server", ["-js", "-a", "127.0.0.1", "-p", $"{Port}", "-sd", _store.Path, .. options]);
        await Wait.UntilAsync(() =>
            process.Errors.Contains("Server is ready", StringComparison.Ordinal)
            || (process.Process.HasExited ? throw new InvalidOperationException(process.Errors) : false));
    }

    public void Kill()
    {
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        _store.Dispose();
    }
}
