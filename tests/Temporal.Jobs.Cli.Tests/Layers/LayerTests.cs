using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Tests.Layers;

/// <summary>Holds the direction of the layers, as docs/architecture.md gives it, in the compiled assemblies.</summary>
public sealed class LayerTests
{
    private const string Root = "Temporal.Jobs.";

    /// <summary>A layer of the program may use only itself and those with a lower number. "" is Program.</summary>
    private static readonly Dictionary<string, int> CliLayers = new()
    {
        ["CommandLine"] = 1,
        ["Instance"] = 2,
        ["Input"] = 3,
        ["AutoSys"] = 4,
        ["Tools"] = 4,
        ["Hosting"] = 5,
        [""] = 6,
    };

    private static readonly string[] Libraries =
        ["Jil", "Engine", "Workflows", "Store", "Client", "Operations", "Sandbox", "Scheduler", "Agent", "WebConsole"];

    private static readonly List<Dependency> Product = Dependency.ReadFrom(["tjobs", .. Libraries.Select(name => Root + name)]);

    [Fact]
    public void Each_layer_of_the_program_uses_only_those_below_it() => AssertNone(UpwardInCli(Product));

    [Fact]
    public void The_console_and_its_libraries_do_not_use_the_scheduler() => AssertNone(ConsoleToScheduler(Product));

    [Fact]
    public void The_folders_of_the_engine_form_no_cycle() => AssertNone(CyclesInEngine(Product));

    [Fact]
    public void All_sql_is_in_the_store() => AssertNone(SqlOutsideStore(Product));

    [Theory]
    [InlineData("Cli.CommandLine.A", "Cli.Instance.B", null)]
    [InlineData("Cli.Instance.A", "Cli.Input.Readers.B", null)]
    [InlineData("Cli.Input.A", "Cli.Tools.Check.B", null)]
    [InlineData("Cli.AutoSys.Events.A", "Cli.Tools.Check.B", null)]
    [InlineData("Cli.Tools.Check.A", "Cli.AutoSys.Events.B", null)]
    [InlineData("Cli.Tools.Check.A", "Cli.Hosting.B", null)]
    [InlineData("Cli.Hosting.A", "Cli.Program", null)]
    [InlineData("Cli.Program", "Cli.Unlisted.B", null)]
    [InlineData("WebConsole.A", "Scheduler.Steps.B", null)]
    [InlineData("Operations.A", "Scheduler.B", null)]
    [InlineData("Engine.Model.A", "Engine.Simulation.B", null)]
    [InlineData("Scheduler.A", "Store.Sql", nameof(Sql.Execute))]
    [InlineData("Client.A", "Store.Writing.Batch", nameof(Store.Writing.Batch.Insert))]
    public void A_dependency_that_breaks_a_rule_is_reported(string from, string to, string? member)
    {
        var wrong = new Dependency(Root + from, Root + to, member);
        List<Dependency> all = [.. Product, wrong];

        Assert.Contains(
            wrong, UpwardInCli(all).Concat(ConsoleToScheduler(all)).Concat(CyclesInEngine(all)).Concat(SqlOutsideStore(all)));
    }

    [Fact]
    public void Uses_in_lambdas_async_methods_and_type_arguments_are_seen()
    {
        var uses = Dependency.ReadFrom(typeof(Sample).Assembly.GetName().Name!)
            .FindAll(use => use.From == typeof(Sample).FullName);

        Assert.Equal([nameof(Sql.Execute), nameof(Sql.Query)], SqlOutsideStore(uses).Select(use => use.Member).Order());
        Assert.Contains(uses, use => use.To == typeof(Ledger).FullName);
    }

    private static IEnumerable<Dependency> UpwardInCli(List<Dependency> all) =>
        from use in all
        let user = Folder(use.From, "Cli")
        let used = Folder(use.To, "Cli")
        where user is not null && used is not null && user != used
        where !(CliLayers.TryGetValue(user, out var upper) && CliLayers.TryGetValue(used, out var lower) && lower < upper)
        select use;

    private static IEnumerable<Dependency> ConsoleToScheduler(List<Dependency> all) =>
        all.Where(use => Project(use.To) == "Scheduler" && Project(use.From) is not ("Scheduler" or "Cli"));

    /// <summary>The uses of a folder from which other uses lead back to the user's folder.</summary>
    private static IEnumerable<Dependency> CyclesInEngine(List<Dependency> all)
    {
        var edges = all.Select(use => (Use: use, From: Folder(use.From, "Engine"), To: Folder(use.To, "Engine")))
            .Where(edge => edge.From is not null && edge.To is not null && edge.From != edge.To).ToList();
        var next = edges.Select(edge => (edge.From, edge.To)).Distinct().ToLookup(edge => edge.From, edge => edge.To);
        return edges.Where(edge => Reaches(edge.To, edge.From, [])).Select(edge => edge.Use);

        bool Reaches(string? folder, string? goal, HashSet<string?> seen) =>
            folder == goal || (seen.Add(folder) && next[folder].Any(each => Reaches(each, goal, seen)));
    }

    private static IEnumerable<Dependency> SqlOutsideStore(List<Dependency> all) => all.Where(use =>
        Project(use.From) != "Store"
        && ((use.To == typeof(Sql).FullName && use.Member is "Query" or "Single" or "Stream" or "Execute")
            || (use.To == typeof(Store.Writing.Batch).FullName && use.Member is "Add" or "AddForKeys" or "Insert")));

    private static string Project(string type) => type[Root.Length..].Split('.')[0];

    /// <summary>The type's top folder in that project: "" at the project's root, and null in another project.</summary>
    private static string? Folder(string type, string project) =>
        Project(type) != project ? null : type[Root.Length..].Split('.') is [_, var folder, _, ..] ? folder : "";

    private static void AssertNone(IEnumerable<Dependency> violations)
    {
        var lines = violations.Select(use => $"{use}").Order(StringComparer.Ordinal).ToList();
        Assert.True(lines.Count == 0, string.Join('\n', lines));
    }
}

/// <summary>Uses that the compiler moves out of the methods in which they are written. It is only read, never run.</summary>
internal static class Sample
{
    public static Func<Sql, int> InLambda() => sql => sql.Execute("select 1");

    public static async Task<object> InAsyncMethodAsync(Sql sql)
    {
        await Task.Yield();
        return sql.Query("select 1", _ => new List<Ledger[]>());
    }
}
