using System.Security.Cryptography;
using System.Text;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>
/// Copies AutoSys's definitions here. Only what has changed there since the last copy is touched, so a machine can be given its
/// own <c>node_name</c> here. Only jobs are ever deleted.
/// </summary>
internal sealed class DefinitionCopier(AutoSysClient client, BridgeState state, BridgeOptions options)
{
    private const string JobKey = "Job ";

    /// <summary>Release 4.5 has only the first of these.</summary>
    private static readonly AutoSysCall[] OtherExports =
        [new("autorep", "-M", "ALL", "-q"), new("autorep", "-V", "ALL", "-q"), new("autorep", "-Y", "ALL", "-q")];

    private static readonly string[] CalendarKinds = ["-s", "-e", "-c"];

    private readonly HashSet<string> _failuresLogged = [];
    private readonly TwoSidedJobs _twoSided = new(state);
    private AutoSysExport? _export;
    private (string Digest, DefinitionSet Definitions, List<Problem> Errors, HashSet<string> Refused)? _loaded;

    /// <summary>The commands that one copy gives.</summary>
    public static IEnumerable<AutoSysCall> Calls =>
        [AutoSysExport.Call, .. OtherExports, .. CalendarKinds.Select(flag => CalendarExport(flag, "FILE"))];

    /// <summary>The names in the latest report of statuses. A job is deleted only if that lacks it too.</summary>
    public IReadOnlyDictionary<string, JobRow> Reported { get; set; } = new Dictionary<string, JobRow>();

    public static void Forget(BridgeState state, string job) => state.Digests[JobKey + job] = null;

    public AutoSysExport ReadJobs()
    {
        var text = client.Run(AutoSysExport.Call).Output;
        return _export = _export?.Text.AsSpan().SequenceEqual(text) == true ? _export : new(text);
    }

    public AutoSysExport Copy()
    {
        var export = ReadJobs();
        List<InputFile> jil = [.. OtherExports.Select(Optional).OfType<InputFile>(), Input("autorep -J", export.Text)];
        List<InputFile> calendars = [.. CalendarKinds.Select(Calendars).OfType<InputFile>()];
        var (_, desired, errors, refused) = Load(jil, calendars);
        export.Unreadable.UnionWith(refused);

        // The slow comparisons are made before the instance lock is taken.
        var changed = desired.All.Where(each => state.Digests[KeyOf(each)] != DigestOf(each)).ToList();
        var armed = state.InPhase(MovePhase.Moved)
            .ToDictionary(root => root, root => TwoSidedJobs.Armed(root, state.Moves[root]!, export));
        state.Change(change =>
        {
            var ours = _twoSided.Settle(change, export, Reported, armed);
            var failed = Apply(change, changed.FindAll(each => each.Job is null || !ours.Contains(each.Name)), Deleted(export));
            export.Unreadable.UnionWith(failed.Select(result => result.Statement.Name));
            AlarmOf(change, [.. errors, .. failed.SelectMany(result => result.Problems).Where(IsError)], export.Unreadable);
        });
        return export;
    }

    private static AutoSysCall CalendarExport(string flag, string file) => new("autocal_asc", flag, "ALL", "-E", file);

    private static bool IsError(Problem problem) => problem.Severity == Severity.Error;

    private static string KeyOf(Definition definition) => $"{definition.Kind} {definition.Name}";

    private static string DigestOf(Definition definition) =>
        Digest([Encoding.UTF8.GetBytes(string.Join('\0', definition.Attributes.Values))]);

    private static string Digest(IEnumerable<ReadOnlyMemory<byte>> parts)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var part in parts) hash.AppendData(part.Span);
        return Convert.ToBase64String(hash.GetHashAndReset(), 0, 18);
    }

    private InputFile Input(string name, byte[] text) => new(name, text) { IsExport = true, Map = options.Map };

    private InputFile? Optional(AutoSysCall call) =>
        Answer(call, $"{call}") is { } answer ? Input($"{call}", answer.Output) : null;

    private InputFile? Calendars(string flag)
    {
        var (file, name) = (client.NewFile(), $"autocal_asc {flag} ALL -E");
        try
        {
            return Answer(CalendarExport(flag, file), name) is not null && File.Exists(file)
                ? Input(name, File.ReadAllBytes(file))
                : null;
        }
        finally
        {
            File.Delete(file);
        }
    }

    private AutoSysAnswer? Answer(AutoSysCall call, string name)
    {
        var answer = client.TryRun(call);
        if (answer.ExitCode == 0) _failuresLogged.Remove(name);
        else if (_failuresLogged.Add(name)) state.Log.Warning("Not copied: {Cause:l}", AutoSysClient.Failure(call, answer));
        return answer.ExitCode == 0 ? answer : null;
    }

    /// <summary>Loads the exports into an empty estate, which checks them, unless they are the same as last time.</summary>
    private (string, DefinitionSet, List<Problem>, HashSet<string>) Load(List<InputFile> jil, List<InputFile> calendars)
    {
        var digest = Digest(jil.Concat(calendars).Select(file => file.Bytes));
        if (_loaded?.Digest == digest) return _loaded.Value;

        var estate = new OfflineEstate(jil, calendars, Ledger.Inspect(state.Database, InstanceContext.Of).NewProcessor());
        HashSet<string> refused = [.. estate.Results.Where(result => result.IsRefused).Select(result => result.Statement.Name)];
        return (_loaded = (digest, DefinitionSet.Loaded(estate), [.. estate.Problems.Where(IsError)], refused)).Value;
    }

    private List<string> Deleted(AutoSysExport export) =>
    [
        .. state.Digests.All.Keys.Where(key => key.StartsWith(JobKey, StringComparison.Ordinal))
            .Select(key => key[JobKey.Length..])
            .Where(job => export[job] is null && !Reported.ContainsKey(job)),
    ];

    /// <summary>Returns the statements that were refused.</summary>
    private List<StatementResult> Apply(LedgerChange change, List<Definition> changed, List<string> deleted)
    {
        var jobs = change.Processor.Estate.Jobs;
        if (changed.Count > JobQueries.PageSize) jobs.All();
        var others = new Lazy<DefinitionSet>(() => DefinitionSet.Stored(change.Processor, change.Sql));
        var plan = new List<Change>();
        foreach (var definition in changed)
        {
            var isNew = state.Digests[KeyOf(definition)] is null;
            var stored = definition.Job is null ? others.Value[definition.Key]
                : jobs[definition.Name] is { } job ? Definition.Of(job.Saved)
                : null;
            state.Digests[KeyOf(definition)] = DigestOf(definition);
            if (isNew && stored?.Kind is DefinitionKind.Machine or DefinitionKind.Resource) continue;
            if (definition.Calendar is { } calendar && CalendarLimits.Violation(calendar) is { } cause)
                state.Raise(change, Alarm.ExternalDependencyError, null, $"A calendar of AutoSys's is not copied: {cause}.");
            else
                plan.Add(Change.Between(stored, definition));

            // Saving a job in AutoSys clears the start that it was waiting with.
            if (!isNew && definition.Job is not null && jobs[definition.Name] is { } saved)
                jobs.Set(saved, saved.State with { StartPending = false });
        }

        foreach (var name in deleted)
        {
            Forget(state, name);
            if (jobs[name] is not { State.Side: Side.AutoSys } job) continue;
            plan.Add(Change.Between(Definition.Of(job.Saved), null));
            state.Jobs[name] = null;
        }

        plan.RemoveAll(each => each.IsEmpty);
        if (plan.Count == 0) return [];
        state.Log.Information("Copying {Count} definitions from AutoSys", plan.Count);
        new CalendarChanges(change).Save([.. plan.Select(each => each.New?.Calendar).OfType<CalendarDefinition>()]);
        var results =
            change.Processor.Load(new PlanStatements(_ => null).For(plan), new() { IsCopy = true, VerifyReferences = false });
        var failed = results.Where(result => result.IsRefused).ToList();
        foreach (var (kind, name) in failed.Select(result => Definition.KeyOf(result.Statement)))
            state.Digests[$"{kind} {name}"] = "";
        return failed;
    }

    private void AlarmOf(LedgerChange change, List<Problem> errors, HashSet<string> jobs)
    {
        var key = $"definitions {Digest([Encoding.UTF8.GetBytes(string.Join(' ', jobs.Order(StringComparer.Ordinal)))])}";
        if (errors is not [var first, ..]) return;
        state.AlarmOnce(
            change, key, Alarm.ExternalDependencyError, null,
            $"The bridge cannot copy some of AutoSys's definitions ({JobNames.Summarize(jobs)}), so their statuses are "
            + $"not followed or their copies are old. The first of {errors.Count} errors: {first.Message}.");
    }
}
