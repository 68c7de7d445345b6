using System.Text.Json;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Monitors;

/// <summary>An instance with a database and no scheduler: tests apply events through the engine themselves.</summary>
public abstract class QuietInstance(string jil) : IAsyncLifetime
{
    private long _sent;

    internal TestInstance Instance { get; } = new();

    internal TestDatabase Postgres { get; private set; } = null!;

    internal Database Database { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        Postgres = await Instance.UseSharedPostgresAsync();
        Database = Database.Open($"{Postgres.ConnectionString};Application Name=test", Instance.Name);
        Assert.Empty(await LoadAsync(jil));
    }

    public async Task DisposeAsync()
    {
        await Instance.DisposeAsync();
        Database.Dispose();
    }

    /// <summary>The lines, with each run of blanks inside them made one, and without rules.</summary>
    internal static string[] Lines(string text) =>
    [
        .. text.Split('\n')
            .Select(line => System.Text.RegularExpressions.Regex.Replace(line, @"(?<=\S) +", " ").TrimEnd())
            .Where(line => line.Trim(' ', '_', '-').Length > 0),
    ];

    /// <summary>Returns the errors.</summary>
    internal Task<List<string>> LoadAsync(string text)
    {
        var document = JilReader.Read(text, "test");
        return ChangeAsync(change => document.Problems
            .Concat(change.Processor.Load(document.Statements, new() { Offline = true }).SelectMany(result => result.Problems))
            .Where(problem => problem.Severity == Severity.Error).Select(problem => problem.Message).ToList());
    }

    internal Task SendAsync(params SentEvent[] events) =>
        ChangeAsync(change => Array.ConvertAll(events, each => change.Processor.Apply(each, ++_sent, change.Row.Now)));

    internal Task SetAsync(string job, JobStatus status) =>
        SendAsync(new SentEvent(EventKind.ChangeStatus) { Job = job, Status = status });

    internal Task RaiseAsync(string? job, string text) =>
        SendAsync(new SentEvent(EventKind.Alarm) { Job = job, Alarm = Alarm.MaxRun, Comment = text });

    internal async Task<JsonElement[]> JsonAsync(params string[] arguments) =>
        JsonSerializer.Deserialize<JsonElement[]>((await Instance.RunAsync([.. arguments, "--format", "json"])).Succeeded())!;

    internal async Task RefusesAsync(string cause, params string[] arguments) =>
        Assert.Contains(cause, (await Instance.RunAsync(arguments)).FailedInOneLine(), StringComparison.Ordinal);

    internal async Task<T> ChangeAsync<T>(Func<LedgerChange, T> work)
    {
        using var ledger = new Ledger(Database);
        return await ledger.ChangeAsync(work);
    }
}
