using System.Text.RegularExpressions;
using PehStream.Cli.Output;
using PehStream.Formats.Catalogs;
using PehStream.Inference;
using PehStream.Pipeline;

namespace PehStream.Tests.Architecture;

/// <summary>The library's messages name its own options, and the tool has a flag for each of them.</summary>
public sealed class MessageTests
{
    private static readonly string[] LibraryLines =
    [
        .. Directory.GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => !file.Contains("PehStream.Cli", StringComparison.Ordinal))
            .SelectMany(File.ReadLines),
    ];

    [Fact]
    public void The_library_names_no_flag() =>
        Assert.DoesNotContain(LibraryLines, line => Regex.IsMatch(line, "--[a-z]{2}"));

    [Fact]
    public void Every_option_that_the_library_names_has_a_flag()
    {
        string[] named =
            [.. LibraryLines.SelectMany(line => Regex.Matches(line, @"`(\w+)`")).Select(name => name.Groups[1].Value)];
        string[] flags =
            [.. PehStream.Cli.Program.Commands().Subcommands.SelectMany(each => each.Options).Select(flag => flag.Name)];

        Assert.NotEmpty(named);
        Assert.All(named, name => Assert.Contains(FlagNames.ByParameter[name].Split(' ')[0], flags));
    }

    [Fact]
    public void Every_name_with_a_capital_is_a_public_member()
    {
        Type[] types = [typeof(RunOptions), typeof(FitOptions), typeof(TableOptions), typeof(RateFit)];

        Assert.All(
            FlagNames.ByParameter.Keys.Where(name => char.IsUpper(name[0])),
            name => Assert.Contains(types, type => type.GetMember(name).Length > 0));
    }

    [Fact]
    public void The_tool_puts_flags_in_place_of_options_and_leaves_other_text_alone() =>
        Assert.Equal("Resume `x` in 'Folder' with --resume.", FlagNames.In("Resume `x` in 'Folder' with `Resume`."));
}
