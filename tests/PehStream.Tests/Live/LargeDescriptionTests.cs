using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace PehStream.Tests.Live;

public sealed class LargeDescriptionTests
{
    [FactNeeding(Need.Nats)]
    public async Task A_run_of_9000_files_is_published_exported_and_fitted()
    {
        using var server = new NatsServer();
        using var run = new NatsRun(server.Url);
        await server.StartAsync();
        string inputs = Directory.CreateDirectory(run[new string('d', 120)]).FullName;
        for (int file = 0; file < 9000; file++)
        {
            float[] samples = new float[64];
            samples[0] = file % 900 == 1 ? 50 : 0;
            File.WriteAllBytes(Path.Combine(inputs, $"{file:D4}.f32"), MemoryMarshal.AsBytes(samples.AsSpan()));
        }

        Outcome published = await Tool.ShellAsync(
            $"pehstream run --input *.f32 --out ../run --listen off --no-fit --nats {server.Url}", inputs);

        Assert.True(published.ExitCode == 0, published.Errors);
        await run.AssertDeliveredAsync(server.Url);
        string[] fits =
        [
            $"pehstream fit {server.Url}",
            "pehstream export run --marks | pehstream fit -",
            "pehstream export run --marks --format jsonl | pehstream fit -",
            "pehstream export run --out t.h5 && pehstream export run | pehstream fit - --config run/run.json --duration 10m",
        ];
        foreach (string fit in fits)
        {
            Outcome outcome = await Tool.ShellAsync($"{fit} --json", run[""]);
            Assert.True(outcome.ExitCode == 0, outcome.Errors);
            Assert.Equal(10, (int)JsonNode.Parse(outcome.Output)!["events"]!);
        }
    }
}
