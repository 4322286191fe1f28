using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Fluent;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnit;

namespace PehStream.Tests.Architecture;

/// <summary>The rules of docs/architecture.md, checked on the compiled assemblies.</summary>
public sealed class LayoutTests
{
    private static readonly Lazy<ArchUnitNET.Domain.Architecture> Code = new(() =>
        new ArchLoader().LoadAssemblies(Load("Core"), Load("Formats"), Load("Inference"), Load("Pipeline"), Load("Cli")).Build());

    [Theory]
    [InlineData("Core", "")]
    [InlineData("Formats", "Core")]
    [InlineData("Inference", "Core")]
    [InlineData("Pipeline", "Core Formats Inference")]
    [InlineData("Reports", "Core Formats Inference Pipeline")]
    [InlineData("Live", "Core Formats Inference Pipeline")]
    public void A_project_uses_only_those_below_it(string project, string allowed)
    {
        IEnumerable<string> used = Load(project).GetReferencedAssemblies()
            .Select(assembly => assembly.Name!)
            .Where(name => name.StartsWith("pehstream", StringComparison.OrdinalIgnoreCase));

        Assert.All(used, name => Assert.Contains(name.Replace("PehStream.", ""), allowed.Split(' ')));
    }

    // Records, Signal and Signal.Filters are the released namespaces of types in Results, Batches and Search/Window.
    [Theory]
    [InlineData("Configuration|Vectors", "Randomness|Sky|Results|Records|Batches|Signal|Detectors|Search")]
    [InlineData("Randomness", "Sky|Results|Records|Batches|Signal|Detectors|Search")]
    [InlineData("Sky", "Results|Records|Batches|Signal|Detectors|Search")]
    [InlineData("Results|Records", "Sky|Batches|Signal|Detectors|Search")]
    [InlineData("Display", "Batches|Signal|Detectors|Search")]
    [InlineData("Batches", "Detectors|Search|Signal.Filters")]
    [InlineData("Detectors", "Search|Signal.Filters")]
    [InlineData("Search|Signal", "Detectors")]
    [InlineData("Search.Window|Signal", "Search.Bank")]
    public void A_folder_of_Core_knows_nothing_of_those_further_down_the_stream(string folders, string forbidden) =>
        AssertApart($"Core.({folders})", $"Core.({forbidden})");

    [Fact]
    public void Formats_neither_emulates_nor_searches() =>
        AssertApart("Formats", "Core.(Sky|Detectors|Search|Signal.Filters|Randomness|Vectors)");

    [Fact]
    public void The_tool_leaves_the_graph_the_log_and_the_figures_to_the_library() =>
        Assert.DoesNotContain(TypesUsedBy("Cli"), type => Regex.IsMatch(
            type, @"^OxyPlot|\.(Sky|Detectors|Search|Batches|Graph|Sources|Journal)\.|\.(LogReader|EventTable)$"));

    [Theory]
    [InlineData("Core")]
    [InlineData("Inference")]
    public void The_science_reads_no_file_socket_or_clock(string project) =>
        Assert.DoesNotContain(TypesUsedBy(project), type => Regex.IsMatch(
            type, @"^System\.(IO\.|Net\.|Console$|DateTime|TimeProvider$|Random$|Diagnostics\.(Process|Stopwatch))"));

    // ISampleSource has the task and the token in its signature.
    [Fact]
    public void Core_starts_no_thread_and_takes_no_lock() => Assert.Equal(
        ["System.Threading.CancellationToken", "System.Threading.Tasks.ValueTask`1"],
        TypesUsedBy("Core").Where(type => type.StartsWith("System.Threading", StringComparison.Ordinal)).Order());

    private static Assembly Load(string project) => Assembly.Load(project == "Cli" ? "pehstream" : $"PehStream.{project}");

    private static void AssertApart(string users, string forbidden) =>
        ArchRuleDefinition.Types().That().ResideInNamespaceMatching($"^PehStream.{users}")
            .Should().NotDependOnAnyTypesThat().ResideInNamespaceMatching($"^PehStream.{forbidden}")
            .Check(Code.Value);

    /// <summary>From the assembly's own table, which also has what ArchUnitNET misses inside optimised async methods.</summary>
    private static List<string> TypesUsedBy(string project)
    {
        using var module = Mono.Cecil.ModuleDefinition.ReadModule(Load(project).Location);
        return [.. module.GetTypeReferences().Select(type => type.FullName)];
    }
}
