using System.Text;

namespace Temporal.Jobs.Benchmarks.Frame;

/// <summary>
/// The JIL of a large site, in applications of 25 jobs: a daily box of 19 members with a fan-out, chains and a fan-in; a box
/// of two that follows it; a daily stand-alone job; and a report that follows that. Every job runs once a day.
/// </summary>
internal static class SampleEstate
{
    public const int JobsPerApplication = 25;

    private const int Machines = 200, Members = 19, Lanes = 4;

    /// <summary>The name of an application's daily box.</summary>
    public static string Box(int application) => $"app{application:00000}_daily";

    /// <summary>Start times are spread over the 12 hours from <paramref name="firstHour"/>, in UTC.</summary>
    public static string Jil(int jobs, int firstHour = 1)
    {
        var text = new StringBuilder();
        for (var machine = 0; machine < Machines; machine++)
            text.Append($"insert_machine: {Host(machine)}\ntype: a\nmax_load: 1000\n\n");
        for (var application = 0; application < jobs / JobsPerApplication; application++)
            text.AppendJoin("", Application(application, new TimeOnly(firstHour % 24, 0).AddMinutes(application * 7 % 720)));
        return text.ToString();
    }

    /// <summary>For a running instance: nothing comes due in the next five hours.</summary>
    public static string IdleJil(int jobs) => Jil(jobs, DateTime.UtcNow.Hour + 6);

    private static string Host(int number) => $"host{number % Machines:000}";

    private static IEnumerable<string> Application(int number, TimeOnly start)
    {
        var (app, box) = ($"app{number:00000}", Box(number));
        var schedule = $"date_conditions: 1\ndays_of_week: all\nstart_times: \"{start:HH:mm}\"\ntimezone: UTC\n";
        yield return Job(box, "BOX", schedule + "max_run_alarm: 240\n");
        for (var member = 0; member < Members; member++)
        {
            var after = member switch
            {
                0 => [],
                Members - 1 => Enumerable.Range(member - Lanes, Lanes),
                _ => [Math.Max(0, member - Lanes)],
            };
            var condition = string.Join(" & ", after.Select(earlier => $"s({app}_step{earlier:00})"));
            yield return Command($"step{member:00}", $"box_name: {box}\n{(member > 0 ? $"condition: {condition}\n" : "")}");
        }

        yield return Job($"{app}_publish", "BOX", $"condition: s({box})\n");
        yield return Command("pack", $"box_name: {app}_publish\njob_load: 10\npriority: 5\n");
        yield return Command("send", $"box_name: {app}_publish\ncondition: s({app}_pack)\nn_retrys: 2\n");
        yield return Command("purge", schedule);
        yield return Command("report", $"condition: d({app}_purge) & e({app}_purge) < 4\n");

        string Command(string task, string attributes) => Job($"{app}_{task}", "CMD", $"""
            {attributes}command: /opt/{app}/bin/{task}.sh --date $(date +%F) --env prod
            machine: {Host(number)}
            std_out_file: /var/log/{app}/$AUTO_JOB_NAME.out
            std_err_file: /var/log/{app}/$AUTO_JOB_NAME.err

            """);

        string Job(string name, string type, string attributes) => $"""
            /* ----------------- {name} ----------------- */

            insert_job: {name}   job_type: {type}
            {attributes}owner: batch@{Host(number)}
            permission: gx,ge
            description: "Runs {name} for the day's books"
            alarm_if_fail: 1
            application: {app}


            """;
    }
}
