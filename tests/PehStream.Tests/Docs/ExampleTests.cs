namespace PehStream.Tests.Docs;

/// <summary>Runs every command of the manual, and compares what it prints with what the page shows.</summary>
public sealed class ExampleTests
{
    /// <summary>Words in a page's commands, and what each needs. The first that a page has picks its test.</summary>
    private static readonly (string Word, Need Need)[] Signs =
    [
        ("PEHSTREAM_DATA", Need.PublicData),
        ("nats-server", Need.Nats),
        ("promtool", Need.Prometheus),
        ("sbatch", Need.Slurm),
        ("curl", Need.Curl),
    ];

    public static TheoryData<string> PagesNeeding(Need? need) =>
    [
        .. from page in Manual.Pages
           let commands = Manual.TextOf(page, "sh", "bash")
           let signs = Signs.Where(sign => commands.Contains(sign.Word, StringComparison.Ordinal))
           where commands != "" && signs.Select(sign => (Need?)sign.Need).FirstOrDefault() == need
           select page,
    ];

    [Theory]
    [MemberData(nameof(PagesNeeding), [null])]
    public Task The_examples_work(string page) => FollowAsync(page);

    [TheoryNeeding(Need.PublicData)]
    [MemberData(nameof(PagesNeeding), Need.PublicData)]
    public Task The_examples_on_real_data_work(string page) => FollowAsync(page);

    internal static async Task FollowAsync(string page, IReadOnlyDictionary<string, string>? environment = null)
    {
        using var reader = new Reader(environment);
        await reader.FollowAsync(page);
    }
}

/// <summary>These mostly wait for their servers, so they run beside the others.</summary>
public sealed class ServerExampleTests
{
    [TheoryNeeding(Need.Nats, Need.Python, Need.Curl)]
    [MemberData(nameof(ExampleTests.PagesNeeding), Need.Nats, MemberType = typeof(ExampleTests))]
    public Task The_examples_with_a_broker_work(string page) => ExampleTests.FollowAsync(page);

    [TheoryNeeding(Need.Prometheus, Need.Curl)]
    [MemberData(nameof(ExampleTests.PagesNeeding), Need.Prometheus, MemberType = typeof(ExampleTests))]
    public Task The_examples_with_Prometheus_work(string page) => ExampleTests.FollowAsync(page);

    [TheoryNeeding(Need.Curl)]
    [MemberData(nameof(ExampleTests.PagesNeeding), Need.Curl, MemberType = typeof(ExampleTests))]
    public Task The_examples_with_a_live_run_work(string page) => ExampleTests.FollowAsync(page);

    [TheoryNeeding(Need.Slurm)]
    [MemberData(nameof(ExampleTests.PagesNeeding), Need.Slurm, MemberType = typeof(ExampleTests))]
    public async Task The_examples_on_Slurm_work(string page)
    {
        using var slurm = new SlurmCluster();
        await slurm.StartAsync();
        await ExampleTests.FollowAsync(page, slurm.Environment);
    }
}
