using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Faults.Harness;

/// <summary>
/// The jobs of a fault run. Each process records its own start and exit. Members wait with <c>d()</c>, so that a box still
/// ends after an unknown outcome.
/// </summary>
internal sealed class MixedEstate(string folder)
{
    public const string Watcher = "watch", Doomed = "doomed", Leader = "ingest", Follower = "report";

    /// <summary>Raw signals have only the world permissions.</summary>
    private const string ForAll = "permission: wx,mx";

    private const string Script = """
        cd "${0%/*}"
        echo "$AUTO_JOB_NAME $AUTORUN" >> records
        sleep "$1"
        case $AUTO_JOB_NAME/$AUTORUN in
          flaky/*-1) code=3 ;;
          slow/*) code=5 ;;
          consume/*) rm -f arrived; code=0 ;;
          *) code=0 ;;
        esac
        echo "$AUTO_JOB_NAME $AUTORUN $code" >> records
        exit $code
        """;

    public static IReadOnlyList<string> Machines => ["m1", "m2"];

    /// <summary>They exclude each other with <c>n()</c>.</summary>
    public static IReadOnlyList<string> Rivals => ["rival1", "rival2", "rival3"];

    /// <summary>Their machine has room for one.</summary>
    public static IReadOnlyList<string> Heavy => ["heavy1", "heavy2", "heavy3"];

    public static IReadOnlyList<string> Startable =>
        [Leader, "arrival", "flaky", "slow", "quick", Doomed, .. Rivals.Concat(Heavy).Select(BoxOf)];

    public string RecordsFile => Path.Combine(folder, "records");

    /// <summary>How many processes have started so far.</summary>
    public int Starts => File.ReadLines(RecordsFile).Count(line => line.Split(' ').Length == 2);

    private string ScriptFile => Path.Combine(folder, "record.sh");

    public void DeliverWatchedFile() => File.WriteAllText(Path.Combine(folder, "arrived"), "data");

    /// <summary>Returns the JIL.</summary>
    public string Install()
    {
        File.WriteAllText(ScriptFile, Script);
        File.WriteAllText(RecordsFile, "");
        return string.Concat(
        [
            "insert_machine: m1\ntype: r\nmax_load: 100\ninsert_machine: m2\ntype: r\n",
            Box(Leader, ForAll),
            Job("feed1", "m1", "0.1", $"box_name: {Leader}"),
            Job("feed2", "m2", "0.1", $"box_name: {Leader}"),
            Job("feed3", "m2", "0.1", $"box_name: {Leader}"),
            Job("merge", "m1", "0", $"box_name: {Leader}\ncondition: d(feed1) & d(feed2) & d(feed3)"),
            Box(Follower, $"condition: s({Leader})"),
            Job("render", "m2", "0.2", $"box_name: {Follower}"),
            Job("publish", "m1", "0", $"box_name: {Follower}\ncondition: d(render)"),
            Box("arrival", ForAll),
            $"insert_job: {Watcher}\njob_type: f\nmachine: m2\nbox_name: arrival\n",
            $"watch_file: {folder}/arrived\nwatch_interval: 1\n",
            Job("consume", "m2", "0", $"box_name: arrival\ncondition: d({Watcher})"),
            Job("flaky", "m1", "0.1", "n_retrys: 2"),
            Job("slow", "m2", "5", "max_exit_success: 5"),
            Job("quick", "m2", "0", ""),
            Job(Doomed, "m1", "4", ""),
            .. Rivals.Select((name, index) => Boxed(
                name, Machines[index % 2], $"condition: {string.Join(" & ", Rivals.Except([name]).Select(job => $"n({job})"))}")),
            .. Heavy.Select(name => Boxed(name, "m1", "job_load: 60\npriority: 1")),
        ]);
    }

    private static string BoxOf(string job) => $"box_{job}";

    private string Boxed(string name, string machine, string attributes) =>
        Box(BoxOf(name), ForAll) + Job(name, machine, "0.3", $"box_name: {BoxOf(name)}\n{attributes}");

    private string Job(string name, string machine, string seconds, string attributes) =>
        $"insert_job: {name}\nmachine: {machine}\ncommand: sh {ScriptFile} {seconds}\n{ForAll}\n{attributes}\n";
}
