using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace PehStream.Tests.Cli;

public sealed class FitCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_default_run_ends_with_five_estimates_and_a_report_of_labelled_figures()
    {
        JsonNode summary = await Paper.SummaryAsync();
        string[] figures = Directory.GetFiles(Path.Combine(await Paper.FolderAsync(), "report-figures"));

        Assert.Equal(
            ["counts", "peh", "combined", "records", "mixture"],
            summary["estimates"]!.AsArray().Select(each => (string)each!["method"]!));
        Assert.Equal(
            ["counts", "horizon", "peh-fit", "posteriors", "snr", "triggers"],
            figures.Select(Path.GetFileNameWithoutExtension).Order());
        Assert.All(figures, figure =>
            Assert.Contains(XDocument.Load(figure).Descendants(), text => !text.HasElements && text.Value.EndsWith(')')));
        Assert.Contains("injected: 300", File.ReadAllText((string)summary["report"]!));
    }

    [Fact]
    public async Task An_exported_table_in_any_order_gives_the_answer_of_its_run()
    {
        string[] lines = (await Runs.ExportAsync(await Paper.FolderAsync())).Trim().Split('\n');
        string table = _folder.Write("triggers.csv", string.Join('\n', [lines[0], .. lines.Skip(1).Reverse()]));

        JsonNode fit = await Tool.JsonAsync("fit", table, "--duration", "120d", "--p-astro", _folder["chances.csv"]);

        Assert.Equal($"{(await Paper.SummaryAsync())["estimates"]}", $"{fit["estimates"]}");
        Assert.Equal(
            ("id,time,snr,far,p_astro", lines.Length),
            (File.ReadLines(_folder["chances.csv"]).First(), File.ReadLines(_folder["chances.csv"]).Count()));
    }

    [Fact]
    public async Task Following_a_folder_or_piping_its_marks_ends_on_the_same_answer()
    {
        string[] command = Tool.Watched(
            _folder["run"], "--duration", "10d", "--set", "search.window=20", "--set", "detector.duty_cycle=0.8");
        using ChildProcess follower = Tool.Start("fit", _folder["run"], "--follow", "--listen", "127.0.0.1:0", "--json");
        using (ChildProcess run = Tool.Start([.. command, "--speed", "30000"]))
        {
            string url = await follower.UrlAsync();
            await Wait.UntilAsync(async () =>
                await Web.MetricAsync(url, """pehstream_fit_r0_high{method="mixture",sfr="sf2"}""") > 0);
        }

        await Tool.OutputAsync([.. command, "--resume", "--speed", "max"]);
        JsonNode finished = await Tool.JsonAsync("fit", _folder["run"]);
        Outcome piped = await Tool.ShellAsync("pehstream export run --marks | pehstream fit - --json", _folder.Path);

        Assert.Equal($"{finished}", $"{(await follower.SucceedAsync()).Json}");
        Assert.Equal($"{finished["estimates"]}", $"{piped.Json["estimates"]}");
    }

    [Fact]
    public async Task Users_text_in_a_report_stays_text()
    {
        const string Markup = "<script>alert(1)</script>";
        string table = _folder.Write(
            "a<b>.csv", $"name,gps,{Markup}\n" + string.Concat(Enumerable.Range(1, 30).Select(i => $"{Markup},{i * 100},{i}\n")));

        await Tool.OutputAsync("report", table, "--amplitude-column", Markup, "--out", _folder["r.html"]);

        string page = File.ReadAllText(_folder["r.html"]);
        Assert.Contains("&lt;script&gt;alert(1)", page);
        Assert.DoesNotContain("<script", page);
        Assert.DoesNotContain("<b>", page);
    }

    [Theory]
    [InlineData("1s")]
    [InlineData("20m")]
    public async Task A_run_of_minutes_says_too_few_events(string duration) =>
        Assert.Contains(
            "too few events", await Tool.OutputAsync("run", "--duration", duration, "--out", _folder.Path, "--listen", "off"));

    [Fact]
    public async Task Reproduce_sets_every_table_and_figure_beside_the_papers()
    {
        JsonNode result = await Tool.JsonAsync("reproduce", "--duration", "10d", "--out", _folder.Path);
        string page = File.ReadAllText((string)result["report"]!);
        JsonNode first = result["estimates"]![0]!;

        Assert.All(Enumerable.Range(1, 7), table => Assert.Contains($"<caption>Table {table}:", page));
        Assert.Equal(14, Directory.GetFiles(_folder["reproduction-figures"]).Length);
        Expect.Near(1, (double)first["ours"]!, (double)first["our_error"]! / 1.645);
        Expect.Poisson(608_000 / 12.0, (double)result["counts"]![2]!["ours"]!);
    }
}
