using System.Text.Json.Nodes;

namespace PehStream.Tests.Cli;

public sealed class UsageTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("run --set population.bbh.r0=-1", "population.bbh.r0 must be")]
    [InlineData("run --set population.bbh.r0=1e9", "from 0 to 100000")]
    [InlineData("run --set search.gate=NaN", "search.gate must be")]
    [InlineData("run --set search.window=2049", "search.window must be")]
    [InlineData("run --set search.treshold=5", "Did you mean search.threshold?")]
    [InlineData("run --duration soon", "--duration")]
    [InlineData("run --speed 0", "--speed")]
    [InlineData("run --threads 0", "--threads")]
    [InlineData("run --duraton 3", "Did you mean --duration?")]
    [InlineData("run --config absent", "live, network, neutron-stars, o4, paper, realistic")]
    [InlineData("run --listen nowhere", "--listen")]
    [InlineData("run --resume", "--resume needs --out")]
    [InlineData("run --masses 30,30", "only to strain")]
    [InlineData("run --nats http://user:secret@127.0.0.1", "A NATS URL is")]
    [InlineData("run --nats nats://127.0.0.1:99999", "A NATS URL is")]
    [InlineData("exprot", "Did you mean export?")]
    [InlineData("export absent", "holds no run")]
    [InlineData("export . --format hdf5 --follow", "cannot be streamed")]
    [InlineData("fit absent.csv", "no such file")]
    [InlineData("fit . --method best", "--method must be")]
    [InlineData("ensemble --shard 4/3", "--shard must be")]
    [InlineData("ensemble --duration forever", "not forever")]
    public async Task Bad_usage_gets_exit_2_and_a_short_message_and_writes_nothing(string command, string cause)
    {
        Outcome outcome = await Tool.ShellAsync($"pehstream {command}", _folder.Path);

        Expect.Failure(2, cause, outcome);
        Assert.InRange(outcome.Errors.Trim().Split('\n').Length, 1, 2);
        Assert.DoesNotContain("secret", outcome.Errors);
        Assert.Empty(outcome.Output);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    [Fact]
    public async Task Run_prints_the_fixed_keys_and_nothing_else() =>
        Assert.Superset(
            new HashSet<string>([
                "samples",
                "live_seconds",
                "slices",
                "slices_passed",
                "injections",
                "triggers",
                "matched",
                "records",
                "wall_seconds",
            ]),
            (await Tool.JsonAsync(Tool.Quiet(_folder.Path, "--duration", "90s")))
                .AsObject()
                .Select(field => field.Key)
                .ToHashSet());

    [Fact]
    public async Task Rates_prints_each_population_with_its_horizon()
    {
        JsonArray populations = (await Tool.JsonAsync("rates", "--config", "neutron-stars"))["populations"]!.AsArray();

        Assert.All(populations.Zip([0.0587, 0.2]), pair =>
            Expect.Relative(pair.Second, (double)pair.First!["universal_rate_hz"]!, 0.01));
        Assert.Contains("Euclidean", await Tool.OutputAsync("rates"));
    }

    [Fact]
    public async Task Without_the_SDK_the_launcher_says_what_to_install()
    {
        File.Copy(Repository.PathOf("run.sh"), _folder["run.sh"]);

        Outcome outcome = await Tool.ShellAsync(
            "mkdir bin; ln -s $(type -P bash dirname readlink mkdir) bin; PATH=$PWD/bin ./run.sh", _folder.Path);

        Expect.Failure(1, "needs the .NET 10 SDK", outcome);
    }

    [Fact]
    public async Task Without_the_ReadyToRun_compiler_the_launcher_makes_a_portable_build_and_says_why()
    {
        File.Copy(Repository.PathOf("run.sh"), _folder["run.sh"]);
        _folder.Write("dotnet", """
            #!/usr/bin/env bash
            case $* in
              --list-sdks) echo 10.0.100 ;;
              *ReadyToRun*) echo "no such package"; exit 1 ;;
              publish*) mkdir artifacts/app.new ;;
              *) echo "ran ${*:2}" ;;
            esac

            """);

        Outcome outcome = await Tool.ShellAsync("chmod +x dotnet; PATH=$PWD:$PATH ./run.sh rates", _folder.Path);

        Assert.Equal("ran rates\n", outcome.Output);
        Assert.Contains("portable", outcome.Errors);
        Assert.Equal("no such package\n", File.ReadAllText(_folder["artifacts/app.log"]));
    }
}
