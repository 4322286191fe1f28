using System.Net;
using System.Security.Cryptography;

namespace PehStream.TestSupport;

/// <summary>A real one-node Slurm on loopback, with its own configuration and munge socket.</summary>
public sealed class SlurmCluster : IDisposable
{
    private readonly TempFolder _folder = new("peh-slurm-");
    private readonly List<ChildProcess> _daemons = [];

    public Dictionary<string, string> Environment => new() { ["SLURM_CONF"] = _folder["slurm.conf"] };

    public async Task StartAsync()
    {
        string host = Dns.GetHostName().Split('.')[0], user = System.Environment.UserName;
        _folder.Write("munge.key", RandomNumberGenerator.GetBytes(128));
        _folder.Write("slurm.conf", $"""
            ClusterName=test
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={Web.FreePort()}
            SlurmdPort={Web.FreePort()}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            SlurmUser={user}
            SlurmdUser={user}
            AuthInfo=socket={_folder["munge.socket"]}
            StateSaveLocation={_folder["state"]}
            SlurmdSpoolDir={_folder["spool"]}
            SlurmctldPidFile={_folder["slurmctld.pid"]}
            SlurmdPidFile={_folder["slurmd.pid"]}
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            SlurmdParameters=config_overrides
            NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000 State=UNKNOWN
            PartitionName=main Nodes=ALL Default=YES State=UP

            """);
        _daemons.Add(
            new ChildProcess(
                "munged",
                [
                    "--foreground",
                    "--force",
                    $"--key-file={_folder["munge.key"]}",
                    $"--socket={_folder["munge.socket"]}",
                    $"--pid-file={_folder["munge.pid"]}",
                    $"--seed-file={_folder["munge.seed"]}",
                ]));
        await Wait.UntilAsync(() => File.Exists(_folder["munge.socket"]));
        _daemons.Add(new ChildProcess("slurmctld", ["-D"], Environment));
        _daemons.Add(new ChildProcess("slurmd", ["-D"], Environment));
        await Wait.UntilAsync(async () => _daemons.Find(daemon => daemon.Process.HasExited) is { } dead
            ? throw new InvalidOperationException(dead.Errors)
            : (await ChildProcess.RunAsync("sinfo", ["--noheader", "--format=%T"], Environment)).Output.Trim() == "idle");
    }

    public void Dispose()
    {
        _daemons.ForEach(daemon => daemon.Dispose());
        _folder.Dispose();
    }
}
