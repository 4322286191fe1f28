using NATS.Client.Core;
using NATS.Client.JetStream;

namespace PehStream.Tests.Live;

/// <summary>These mostly wait, for an election or for the publisher's patience, so they run beside the others.</summary>
public sealed class NatsOutageTests
{
    [FactNeeding(Need.Nats)]
    public async Task Killing_the_leader_of_a_cluster_loses_and_doubles_nothing()
    {
        NatsServer[] cluster = NatsServer.Cluster(3);
        try
        {
            await Task.WhenAll(cluster.Select(server => server.StartAsync()));
            using var run = new NatsRun(string.Join(',', cluster.Select(server => server.Url)));
            using ChildProcess producer = Tool.Start(run.Command(speed: "10000"));
            await NatsRun.DeliverMoreAsync(producer, triggers: 50);
            await using var connection = new NatsConnection(new NatsOpts { Url = cluster[0].Url });
            INatsJSStream stream = await new NatsJSContext(connection).GetStreamAsync($"PEHSTREAM_{run.Id}");
            int leader = stream.Info.Cluster!.Leader![1] - '0';
            Assert.Equal(3, stream.Info.Config.NumReplicas);

            cluster[leader].Kill();
            await NatsRun.DeliverMoreAsync(producer, triggers: 50);
            await NatsRun.StopAsync(producer);

            await run.AssertDeliveredAsync(cluster[(leader + 1) % 3].Url);
        }
        finally
        {
            Array.ForEach(cluster, server => server.Dispose());
        }
    }

    [FactNeeding(Need.Nats)]
    public async Task A_run_that_ends_with_a_backlog_exits_1_and_a_resume_delivers_it()
    {
        using var server = new NatsServer();
        using var run = new NatsRun(server.Url);

        Expect.Failure(1, "ended with a backlog", await Tool.RunAsync(run.Command("1d", "max")));

        await server.StartAsync();
        await Tool.OutputAsync(run.Command("1d", "max"));
        await Tool.OutputAsync(run.Command("1d", "max"));
        await run.AssertDeliveredAsync(server.Url);
    }
}
