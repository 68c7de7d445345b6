using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Engine.Bridge;

/// <summary>
/// A job's definition as AutoSys had it before a cut-over, and the edits that make it unable to run there. A hold would not do,
/// since each status that is sent to the job would end it. It is stored as JSON: only add to it.
/// </summary>
internal sealed record AutoSysCopy(string Name, IReadOnlyList<AttributeValue> Values)
{
    /// <summary>No value of the global can make this true.</summary>
    public const string Never = "v(TJOBS_MOVED) = \"a\" & v(TJOBS_MOVED) = \"b\"";

    /// <summary>FORCE_STARTJOB ignores conditions, so the command must be harmless too. This works in sh and in cmd.</summary>
    private const string Refusal = "echo This job has moved to Temporal.Jobs && exit 1";

    /// <summary>Each would act on a status that is sent to the copy, or on a forced start of it.</summary>
    private static readonly AttributeValue[] SwitchedOff =
    [
        new("n_retrys", "0"), new("term_run_time", "0"), new("max_run_alarm", "0"), new("min_run_alarm", "0"),
        new("box_terminator", "0"), new("job_terminator", "0"), new("auto_hold", "0"), new("auto_delete", "-1"),
        new("send_notification", "0"), new("job_load", "0"), new("resources", ""), new("std_out_file", ""),
        new("std_err_file", ""),
        new("profile", ""), new("success_codes", ""), new("fail_codes", ""), new("max_exit_success", "0"),
    ];

    public static bool IsDisarmed(AttributeSet attributes) =>
        attributes["condition"]?.Contains("TJOBS_MOVED", StringComparison.Ordinal) == true;

    public AttributeSet Original() => new(Values);

    /// <summary>It cannot start, but a run that has just begun is not harmed.</summary>
    public AttributeSet Blocked() => With(
    [
        new("condition", Never),
        .. IfSet([new("date_conditions", "0"), new("must_start_times", ""), new("must_complete_times", "")]),
    ]);

    /// <summary>It runs nothing even if forced, and a box does not work out a status of its own from its members'.</summary>
    public AttributeSet Disarmed() => Blocked().With(Pairs(
    [
        .. IfSet(SwitchedOff),
        .. IfSet([new("command", Refusal), new("watch_file", "/TJOBS_MOVED/never")]),
        .. Original()["job_type"] == "BOX"
            ? [new("box_success", Never), new AttributeValue("box_failure", Never)]
            : (AttributeValue[])[],
    ]));

    /// <summary>The JIL that turns what AutoSys has into what is wanted. Empty if they mean the same.</summary>
    public string Jil(AttributeSet? current, AttributeSet wanted)
    {
        using var text = new StringWriter();
        if (current is null)
        {
            JilWriter.Write(text, "insert_job", Name, wanted);
        }
        else if (Differences(current, wanted) is [_, ..] names)
        {
            var values =
                names.SelectMany(name => wanted.All(name).DefaultIfEmpty("").Select(value => new AttributeValue(name, value)));
            JilWriter.Write(text, "update_job", Name, new([.. values]));
        }

        return text.ToString();
    }

    /// <summary>The names of the attributes whose meanings differ.</summary>
    public static List<string> Differences(AttributeSet one, AttributeSet other) =>
    [
        .. new Definition(DefinitionKind.Job, "", other).ChangesFrom(new(DefinitionKind.Job, "", one))
            .Select(change => change.Name).Where(name => name != "status"),
    ];

    /// <summary>Whether the attributes that a cut-over edits are as wanted. Others may have been changed in AutoSys.</summary>
    public bool Matches(AttributeSet current, AttributeSet wanted) => Differences(current, Merged(current, wanted)).Count == 0;

    /// <summary>What AutoSys has, with the attributes that a cut-over edits as in <paramref name="wanted"/>.</summary>
    public AttributeSet Merged(AttributeSet current, AttributeSet wanted) => current.With(Pairs(
        Differences(Original(), Disarmed()).Append("condition").Append("date_conditions").Distinct()
            .SelectMany(name => wanted.All(name).DefaultIfEmpty("").Select(value => new AttributeValue(name, value)))));

    private static IEnumerable<JilPair> Pairs(IEnumerable<AttributeValue> values) =>
        values.Select(value => new JilPair(value.Name, value.Value, default));

    private AttributeSet With(IEnumerable<AttributeValue> values) => Original().With(Pairs(values));

    private IEnumerable<AttributeValue> IfSet(IEnumerable<AttributeValue> values) =>
        values.Where(value => AttributeMeaning.Of(value.Name, Original(), JobAttributes.Table) is not null);
}
