using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Engine.Access;

/// <summary>What one sender may do. Each method returns the reason for a refusal, or null.</summary>
internal sealed class Policy(AccessRules rules, Sender sender, JobIndex jobs)
{
    /// <summary>The code of a refused statement's problem.</summary>
    public const string Code = "not-permitted";

    private const char Execute = 'x', Edit = 'e';

    public Sender Sender => sender;

    public Identity? Who { get; } = rules.IdentityOf(sender);

    private bool IsEditSuperuser => Is(AccessKind.EditSuperuser);

    private bool IsExecSuperuser => Is(AccessKind.ExecSuperuser);

    private string Name => Who?.ToString() ?? sender.Door switch
    {
        SenderKind.Signal => "an application",
        SenderKind.Login => $"the database user {sender.Name}",
        _ => "a user without a name",
    };

    /// <summary>Cancelling an event takes the same right. An undefined job is for the processor to report.</summary>
    public string? WhyCannotSend(SentEvent sent) => (EventTable.Find(sent.Kind)?.Permission ?? EventPermission.Execute) switch
    {
        EventPermission.Anyone => null,
        _ when IsExecSuperuser => null,
        EventPermission.Nobody => Only($"send {sent.Kind.AutoSysName()}", "the exec superuser"),
        _ when sent.Job is null => Only($"name no job for {sent.Kind.AutoSysName()}", "the exec superuser"),
        _ when jobs[sent.Job] is null => null,
        EventPermission.Delete =>
            FirstRefusal(WithAllInside(jobs[sent.Job]!), job => WhyCannotEdit(job) is null ? null : WhyCannotExecute(job)),
        _ => WhyCannotExecute(jobs[sent.Job]!),
    };

    public string? WhyCannotApply(JilStatement statement)
    {
        if (IsEditSuperuser) return null;
        var (job, given) = (jobs[statement.Name], AttributeSet.Of(statement.Pairs));
        return statement.Subcommand switch
        {
            "insert_job" => WhyCannotOwn(given["owner"]) ?? WhyCannotPlace(given, null),
            "update_job" or "override_job" or "rename_job" or "delete_job" or "delete_box" when job is null => null,
            "insert_blob" or "delete_blob" => job is null ? null : WhyCannotEdit(job),
            "update_job" or "override_job" or "rename_job" =>
                WhyCannotEdit(job!) ?? WhyCannotReassign(given, job!) ?? WhyCannotPlace(given, job),

            // Members that outlive their box are changed too: they become jobs of their own.
            "delete_job" => FirstRefusal(jobs.MembersOf(job!).Prepend(job!), WhyCannotEdit),
            "delete_box" => FirstRefusal(WithAllInside(job!), WhyCannotEdit),
            "insert_monbro" or "update_monbro" or "delete_monbro" when Who is not null => null,
            _ => WhyCannotDefine($"use {statement.Subcommand}"),
        };
    }

    public string? WhyCannotExecute(Job job) => IsExecSuperuser ? null : WhyCannotUse(job, Execute, "execute");

    public string? WhyCannotEdit(Job job) => IsEditSuperuser ? null : WhyCannotUse(job, Edit, "edit");

    /// <summary>A job's output may hold secrets that its definition does not, so not everyone may read it.</summary>
    public string? WhyCannotReadLog(Job job) =>
        sender.Door == SenderKind.Administrator || WhyCannotEdit(job) is null ? null : WhyCannotExecute(job);

    /// <summary>The job is null if the alarm names none, or one that is gone.</summary>
    public string? WhyCannotAnswerAlarm(Job? job) => sender.Door == SenderKind.Administrator || IsExecSuperuser ? null
        : job is null ? Only("answer an alarm that is for no job", "the exec superuser")
        : WhyCannotExecute(job);

    /// <summary>Checks defining a job with that owner. With no owner, the sender becomes the owner.</summary>
    public string? WhyCannotOwn(string? owner) =>
        IsEditSuperuser || (string.IsNullOrEmpty(owner) ? Who : Identity.Parse(owner))?.Covers(Who) == true
            ? null
            : WhyCannotDefine(Who is null ? "define a job" : $"define a job for the owner {owner}");

    /// <summary>Checks changing what all jobs share: machines, resources, calendars, time zones and other instances.</summary>
    public string? WhyCannotDefine(string action) => IsEditSuperuser ? null : Only(action, "the edit superuser");

    public string? WhyCannotTrack() => IsEditSuperuser || IsExecSuperuser ? null : Only("set the tracking level", "a superuser");

    public string? WhyCannotCutOver() => IsExecSuperuser ? null : Only("move jobs between schedulers", "the exec superuser");

    public string? WhyCannotImportState() => IsExecSuperuser ? null : Only("import state", "the exec superuser");

    /// <summary>
    /// Checks changing the access rules. The administrator may until there is an edit superuser, in order to name one.
    /// </summary>
    public string? WhyCannotSecure() => sender.Door == SenderKind.Administrator && !rules.Of(AccessKind.EditSuperuser).Any()
        ? null
        : WhyCannotDefine("change who has access");

    public string? WhyCannotSetPassword(string login) => sender == new Sender(login, SenderKind.Login) ? null : WhyCannotSecure();

    private static string? FirstRefusal(IEnumerable<Job> all, Func<Job, string?> check) =>
        all.Select(check).FirstOrDefault(refusal => refusal is not null);

    private static bool Changes(AttributeSet given, Job? job, string attribute) =>
        given[attribute] is { } value && value != (job?.Saved.Attributes[attribute] ?? "");

    private bool Is(AccessKind superuser) => (sender.Door == SenderKind.Administrator && !rules.NamesSuperusers)
        || rules.Of(superuser).Any(entry => entry.Who.Covers(Who));

    private IEnumerable<Job> WithAllInside(Job job) => jobs.DescendantsOf(job).Prepend(job);

    private string Only(string action, string whom) => $"{Name} may not {action}: only {whom} may";

    private string? WhyCannotReassign(AttributeSet given, Job job) =>
        Changes(given, job, "owner") ? WhyCannotDefine($"change the owner of {job.Name}") : null;

    /// <summary>
    /// Checks what reaches beyond the job. A script that chooses the machine runs as the scheduler's user, a glob may be
    /// another owner's input, and a box starts, kills and waits for whatever is in it.
    /// </summary>
    private string? WhyCannotPlace(AttributeSet given, Job? job)
    {
        if (Changes(given, job, "machine") && Values.Chooser(given["machine"]) is not null)
            return WhyCannotDefine("give a script as a job's machine");
        if (WritesGlob("std_out_file") || WritesGlob("std_err_file")) return WhyCannotDefine("have a job write to a glob");
        if (!Changes(given, job, "box_name")) return null;
        var boxes = new[] { job?.Saved.BoxName, given["box_name"] }.Select(name => name is null ? null : jobs[name]);
        return FirstRefusal(boxes.OfType<Job>(), WhyCannotEdit);

        bool WritesGlob(string attribute) =>
            Changes(given, job, attribute) && BlobReference.In(given[attribute])?.Glob is not null;
    }

    private string? WhyCannotUse(Job job, char right, string word)
    {
        var (owner, permission) = (Identity.Parse(job.Saved.Owner), job.Saved.Attributes["permission"]);
        bool Grants(char whom) => permission?.Contains($"{whom}{right}", StringComparison.OrdinalIgnoreCase) == true;

        var isAuthorized = Grants('w') || (Who is not null && owner is not null
            && (Who.User == owner.User || (Grants('g') && rules.ShareGroup(Who.User, owner.User))));
        var isOnMachine = Grants('m') || (Who is not null && owner?.MatchesHost(Who.Host) != false);
        return isAuthorized && isOnMachine
            ? null
            : $"{Name} has no {word} permission on {job.Name} (owner: {job.Saved.Owner ?? "none"}; "
                + $"permission: {permission ?? "none"})";
    }
}
