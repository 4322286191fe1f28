using System.Text.Json.Nodes;
using PehStream.Core.Randomness;

namespace PehStream.Tests.Cli;

/// <summary>Catalogs made here, with a cosmology that shares no code with the product's.</summary>
public sealed class CatalogRateTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_catalog_drawn_at_a_known_rate_gives_that_rate()
    {
        const double R0 = 200;
        string catalog = _folder.Write("catalog.csv", "gps,distance\n" + string.Concat(Draw(R0)));

        JsonNode fit = await Tool.JsonAsync(
            "fit", catalog, "--start-gps", "1e9", "--duration", "1y",
            "--max-distance", "3000", "--sfr", "constant", "--subsets", "50");

        Assert.Equal(["records", "counts"], fit["estimates"]!.AsArray().Select(each => (string)each!["method"]!));
        Expect.Relative(R0, (double)fit["estimates"]![1]!["r0"]!, 0.002);
        Assert.All(fit["estimates"]!.AsArray(), each =>
        {
            double deviation = R0 / Math.Sqrt((int)each!["events"]!);
            Assert.InRange((int)each["events"]!, 150, 6000);
            Expect.Near(R0, (double)each["r0"]!, deviation);
            Expect.Relative(3.29 * deviation * (double)each["r0"]! / R0, (double)each["high"]! - (double)each["low"]!, 0.02);
        });
    }

    [Theory]
    [InlineData("1126259462,440\n")]
    [InlineData("1126259462,440\n", "--max-distance", "1000", "--kappa")]
    [InlineData("1126259462,440\n", "--start-gps", "1126259000")]
    [InlineData("1126259462,440\n1126259470,300\n")]
    [InlineData("1126259462,440\n1126259462,300\n1126259462,200\n", "--max-distance", "1000")]
    [InlineData("1126259462.1,440\n1126259462.2,300\n1126259462.3,200\n")]
    public async Task Too_few_events_to_tell_their_own_live_time_give_no_estimate(string rows, params string[] flags)
    {
        JsonNode fit = await Tool.JsonAsync(["fit", _folder.Write("few.csv", "gps,distance\n" + rows), .. flags]);

        Assert.Empty(fit["estimates"]!.AsArray());
        Assert.Empty(fit["forecasts"]!.AsArray());
        Assert.Null(fit["kappa_fit"]);
        Assert.Equal(2, fit["skipped"]!.AsArray().Count(each => $"{each!["reason"]}".Contains("--duration")));
    }

    [Fact]
    public async Task Two_events_after_a_given_start_are_enough_and_a_span_of_seconds_gets_a_warning()
    {
        string two = _folder.Write("two.csv", "gps,distance\n1126259462,440\n1135136350,450\n");
        string brief = _folder.Write("brief.csv", "gps,distance\n1126259462,440\n1126259463,300\n1126259464,200\n");

        JsonNode fit = await Tool.JsonAsync("fit", two, "--start-gps", "1100000000", "--max-distance", "1000");

        Assert.Equal((2, 0), (fit["estimates"]!.AsArray().Count, fit["warnings"]!.AsArray().Count));
        Assert.Contains("less than a day", $"{(await Tool.JsonAsync("fit", brief))["warnings"]}");
    }

    [Fact]
    public async Task One_event_in_a_given_live_time_gives_a_rate_but_no_evolution()
    {
        string catalog = _folder.Write("one.csv", "gps,distance\n1126259462,440\n");

        JsonNode fit = await Tool.JsonAsync("fit", catalog, "--duration", "16d", "--max-distance", "1000", "--kappa");

        // The sphere holds some 2 Gpc^3 once the redshift is allowed for, so one event in 16 days is about 11.
        Assert.InRange((double)fit["estimates"]![1]!["r0"]!, 5, 20);
        Assert.Null(fit["kappa_fit"]);
        Assert.Contains("kappa", $"{fit["warnings"]}");
    }

    [Theory]
    [InlineData("distance", "--max-distance", "1000")]
    [InlineData("distance")]
    [InlineData("flux")]
    public async Task A_catalog_has_no_mixture_estimate(string column, params string[] flags)
    {
        string catalog = _folder.Write(
            "catalog.csv",
            $"gps,{column}\n" + string.Concat(Enumerable.Range(1, 30).Select(i => $"{1e9 + (i * 1e5)},{i * 7 % 31}\n")));

        JsonNode fit = await Tool.JsonAsync(["fit", catalog, "--method", "mixture", .. flags]);

        Assert.Empty(fit["estimates"]!.AsArray());
        Assert.Empty(fit["power_laws"]!.AsArray());
        Assert.Equal("""[{"method":"mixture","reason":"it needs the chain\u0027s triggers"}]""", fit["skipped"]!.ToJsonString());
    }

    /// <summary>
    /// A year of mergers to z = 0.7, at random times and at even steps of their expected number, for H0 = 70 and a matter density
    /// of 0.3.
    /// </summary>
    private static IEnumerable<string> Draw(double r0)
    {
        const double HubbleGpc = 299_792.458 / 70 / 1000, Step = 1e-5, YearSeconds = 365.25 * 86_400;
        var random = new SplitMix(8);
        double comovingGpc = 0, untilNext = 0.5;
        for (double z = Step / 2; z < 0.7; z += Step)
        {
            double thicknessGpc = HubbleGpc * Step / Math.Sqrt((0.3 * Math.Pow(1 + z, 3)) + 0.7);
            comovingGpc += thicknessGpc;
            untilNext -= r0 * 4 * Math.PI * comovingGpc * comovingGpc * thicknessGpc / (1 + z);
            while (untilNext < 0)
            {
                yield return FormattableString.Invariant(
                    $"{1e9 + (random.NextUniform() * YearSeconds)},{1000 * comovingGpc * (1 + z)}\n");
                untilNext++;
            }
        }
    }
}
