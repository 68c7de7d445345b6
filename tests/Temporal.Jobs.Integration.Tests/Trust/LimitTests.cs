using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Integration.Tests.Trust;

public sealed class LimitTests
{
    private const string Job = "insert_job: a\nmachine: m\ncommand: true\n";

    [Fact]
    public async Task Past_each_limit_comes_a_clear_refusal_within_256_MiB_of_memory()
    {
        await using var tjobs = new TestInstance();
        tjobs.Variables["DOTNET_GCHeapHardLimit"] = "0x10000000";
        using (var huge = File.Create(Path.Combine(tjobs.Folder, "huge"))) huge.SetLength(JilLimits.FileSize + 1L);
        tjobs.WriteFile("deep", $"{Job}condition: {new string('(', 200_000)}s(b){new string(')', 200_000)}");
        tjobs.WriteFile("long", $"{Job}condition: {Many(200_000, _ => "s(b) & ")}s(b)");
        tjobs.WriteFile("boxes", Many(5000, n => $"insert_job: b{n}\njob_type: b\n{(n == 0 ? "" : $"box_name: b{n - 1}")}\n"));
        tjobs.WriteFile("dated", $"{Job}date_conditions: 1\nstart_times: \"10:00\"\nrun_calendar: c0\n");
        tjobs.WriteFile("chain", Many(30_000, n => $"extended_calendar: c{n}\nholcal: c{n + 1}\n") + "calendar: c30000\n");

        (string Script, string Cause)[] cases =
        [
            ("check huge", "larger than 256 MiB"),
            ("check deep", $"{JilLimits.ConditionDepth}"),
            ("check long", "characters"),
            ("check boxes", "boxes nest at most 64 deep"),
            ("check dated --calendars chain --strict", "has no start time"),
            ("check - </dev/zero", "memory"),
        ];
        foreach (var (script, cause) in cases)
        {
            var result = await tjobs.ShellAsync($"\"$TJOBS\" {script} 2>&1");
            Assert.Contains(cause, result.Stdout);
            Assert.Equal(1, result.ExitCode);
        }
    }

    private static string Many(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
}
