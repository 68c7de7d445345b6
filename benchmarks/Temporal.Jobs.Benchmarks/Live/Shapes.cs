namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>The JIL that the live benchmarks run. Each shape is started by its name.</summary>
internal static class Shapes
{
    public const string Machine = "bench", Command = "/bin/true";

    /// <summary>The length of the chain that each side runs before it is timed.</summary>
    public const int WarmUp = 20;

    public static string Job(string name, string attributes = "", string command = Command) =>
        $"insert_job: {name}\nmachine: {Machine}\ncommand: {command}\n{attributes}\n";

    public static string Box(string name) => $"insert_job: {name}\njob_type: b\n";

    public static string Members(string box, int jobs) => Each(jobs, index => Job($"{box}_{index}", $"box_name: {box}"));

    public static string Parallel(string name, int jobs) => Box(name) + Members(name, jobs);

    public static string BoxedChain(string name, int length) => Box(name) + Each(length, index =>
        Job($"{name}_{index}", $"box_name: {name}\n{After(index > 0, $"{name}_{index - 1}")}"));

    public static string Watchers(string name, int jobs, string folder) => Box(name) + Each(jobs, index =>
        $"insert_job: {name}_{index}\njob_type: f\nbox_name: {name}\nmachine: {Machine}\nwatch_interval: 1\n"
        + $"watch_file: {folder}/{name}_{index}\n");

    public static string StandAloneChain(string name, int length) => Each(length, index =>
        Job(index == 0 ? name : $"{name}_{index}", After(index > 0, index == 1 ? name : $"{name}_{index - 1}")));

    public static string DueAt(string name, int jobs, DateTime minute) => Each(jobs, index => Job(
        $"{name}_{index}", $"date_conditions: 1\ndays_of_week: all\ntimezone: UTC\nstart_times: \"{minute:HH:mm}\""));

    private static string After(bool follows, string job) => follows ? $"condition: s({job})" : "";

    private static string Each(int count, Func<int, string> job) => string.Concat(Enumerable.Range(0, count).Select(job));
}
