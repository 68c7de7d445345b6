using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Temporal.Jobs.Cli.Tests.Support;

namespace Temporal.Jobs.Cli.Tests.Tools.Assess;

public sealed class ScriptTests : IDisposable
{
    private readonly CommandHarness _harness = new();

    public void Dispose() => _harness.Dispose();

    [Theory]
    [InlineData("sh", "s=`$AUTOSYS/bin/autorep -j \"$job\" -q 2>&1 | head`", "works autorep -j $job -q")]
    [InlineData("sh", "echo \"it is $(autostatus -J $(basename $0 .sh))\"", "works autostatus -J \"$(basename $0 .sh)\"")]
    [InlineData("sh", "sendevent -E SET_GLOBAL \\\n  -G \"DAY=$d\" -T \"$d 10:00\"",
        "works sendevent -E SET_GLOBAL -G DAY=$d -T \"$d 10:00\"")]
    [InlineData("sh", "ssh $h \"sendevent -E STARTJOB -J '$j'\"", "works sendevent -E STARTJOB -J $j")]
    [InlineData("sh", "\"$AUTOSYS/bin/autorep\" -J$j > out", "works autorep -J$j")]
    [InlineData("sh", "SE=$AUTOSYS/bin/sendevent\n$SE -E KILLJOB -J a", "works sendevent -E KILLJOB -J a")]
    [InlineData("sh", "${AUTOREP} -J a -Z", "fails autorep -J a -Z")]
    [InlineData("sh", "cat a.jil | jil\nchk_auto_up\njil <<EOF", "works jil|works chk_auto_up|works jil")]
    [InlineData("sh", "sendevent -E START_JOB -J $j", "fails sendevent -E START_JOB -J $j")]
    [InlineData("sh", "sendevent -E STARTJOB", "fails sendevent -E STARTJOB")]
    [InlineData("sh", "sendevent -E $1 -J a", "unknown sendevent -E $1 -J a")]
    [InlineData("sh", "autorep \"$@\"", "unknown autorep $@")]
    [InlineData("sh", "xargs -n1 autorep -J < list", "unknown autorep -J")]
    [InlineData("sh", "autorep -J a -usr me -pw secret", "works autorep -J a -usr me -pw ***")]
    [InlineData("sh", "zql -Ume -Psecret", "fails zql -Ume -P***")]
    [InlineData("sh", "$AUTOSYS/bin/site_tool now", "fails site_tool now")]
    [InlineData("sh", "echo \"sendevent -E STARTJOB -J $j\" >> later.sh", "works sendevent -E STARTJOB -J $j")]
    [InlineData("sh", "# autorep -Z\necho \"use: autorep -Z; or not\"\nps | grep event_demon\nforecast=1\nrm a.jil", "")]
    [InlineData("sh", "exec sendevent -E KILLJOB -J a", "works sendevent -E KILLJOB -J a")]
    [InlineData("sh", "curl -d '{\"command\":\"autorep -J a -q\"}' $url", "works autorep -J a -q")]
    [InlineData("sh", "case $1 in\n jil) log_it \"autorep -Z\";;\nesac\nrun_and_log autorep -J a", "works autorep -J a")]
    [InlineData("py", "run([join(bin, 'autorep'), '-J', 'a'])", "works autorep -J a")]
    [InlineData("cron", "0 2 * * * /opt/CA/bin/sendevent -E STARTJOB -J a", "works sendevent -E STARTJOB -J a")]
    [InlineData("bat", "REM autorep -Z\n%AUTOSYS%\\bin\\SENDEVENT.EXE -E STARTJOB -J %1", "unknown sendevent -E STARTJOB -J %1")]
    [InlineData("ps1", "<# autorep -Z #>\n$s = & autostatus -J $Name", "works autostatus -J $Name")]
    [InlineData("pl", "my @l = qx{autorep -J $h{job} -d};\n=pod\nautorep -Z\n=cut", "works autorep -J ${hjob} -d")]
    [InlineData("pl", "open(P, \"autorep -J $j |\") or die \"autorep -J failed\";", "works autorep -J $j")]
    [InlineData("pl", "system('sendevent', '-E', 'JOB_ON_ICE', '-J', $j);", "works sendevent -E JOB_ON_ICE -J ${j}")]
    [InlineData("py", "def f():\n  '''\n  autorep -Z\n  '''\n  run([\"autorep\",\n \"-J\", job], check=True)",
        "works autorep -J ${job}")]
    [InlineData("py", "os.system(f\"sendevent -E HOLD -J {job}\")", "fails sendevent -E HOLD -J ${job}")]
    [InlineData("py", "forecast = chase - 1\nx = {'jil': forecast}", "")]
    [InlineData("php", "/* autorep -Z */ exec('autorep -J '.$job.' -q');", "works autorep -J ${job} -q")]
    [InlineData("java", "exec(\"autorep -J \" + job.name() + \" -r -1\"); // autorep -Z", "works autorep -J ${job.name} -r -1")]
    [InlineData("groovy", "sh '''\n  rm /tmp/*\n  jil < a.jil\n  autorep -J a'''", "works jil|works autorep -J a")]
    [InlineData("jil", "insert_job: a machine: m description: \"autorep -Z\"\ncommand: \"autostatus -J $$J\"",
        "works autostatus -J $$J")]
    public void A_command_line_is_found_and_judged_by_the_real_parser(string type, string script, string expected) =>
        Assert.Equal(expected, Uses(type, script));

    [Theory]
    [InlineData("sql",
        "select j.job_name, s.status\nfrom AEDBADMIN.UJO_JOB j, ujo_job_status s -- ujo_none\nwhere j.joid = s.joid;",
        "works aedbadmin.ujo_job (job_name, joid)|works ujo_job_status (status, joid)")]
    [InlineData("sql", "select job_name n, colour from ujo_jobst where status = 4 order by n",
        "fails ujo_jobst (job_name, colour, status)")]
    [InlineData("sql", "select * from ujo_job j join ujo_nothing n on n.id = j.joid",
        "works ujo_job (joid)|fails ujo_nothing (id)")]
    [InlineData("sql", "select name, colour from ujo_calendar, my_table", "works ujo_calendar (name)")]
    [InlineData("sql", "select joid from ujo_job\ngo\nselect colour from paint", "works ujo_job (joid)")]
    [InlineData("sql", "select joid from job where joid in (select joid from ujo_alarm)", "works job|works ujo_alarm")]
    [InlineData("sql", "select r.machine from ujo_job_runs r; select machine from ujo_job_runs",
        "works ujo_job_runs (machine)|fails ujo_job_runs (machine)")]
    [InlineData("sql", "select title from job", "")]
    [InlineData("sql", "delete from ujo_event where que_status = 0", "fails ujo_event (que_status)")]
    [InlineData("sql", "select nvl(joid, 0) from ujo_job", "unknown ujo_job")]
    [InlineData("sql", "select joid from AEDB.dbo.ujo_job", "fails aedb.dbo.ujo_job (joid)")]
    [InlineData("sql", "exec ujo_nothing 1", "fails ujo_nothing")]
    [InlineData("sh", "isql <<EOF\nselect status from jobst where job_name = '$1'\nEOF\nls from, to",
        "works jobst (status, job_name)")]
    [InlineData("java", "q = \"select j.colour \" +\n \"from ujo_job j where j.joid = \" + id;", "fails ujo_job (colour, joid)")]
    [InlineData("py", "q = \"\"\"\n select joid\n from {schema}.ujo_job\"\"\"\nujo_rows = f(a, ujo_x)",
        "works {schema}.ujo_job (joid)")]
    [InlineData("java", "q.append(\"select\").append(\" a.colour\");\nq.append(\" from ujo_job a\");", "fails ujo_job (colour)")]
    [InlineData("php", "$q .= \" left join ujo_cred_x c\";\n$t = 'UJO_JOB';", "fails ujo_cred_x|works ujo_job")]
    public void A_table_is_judged_with_the_columns_that_can_be_told(string type, string script, string expected) =>
        Assert.Equal(expected, Uses(type, script));

    [Theory]
    [InlineData("sh", "curl -u a:secret -X POST https://h:9443/AEWS/api/event/start-job/ -d @x",
        "works POST /AEWS/event/start-job")]
    [InlineData("sh", "curl -X DELETE \"https://$h/AEWS/job/$j\"", "fails DELETE /AEWS/job/$j")]
    [InlineData("sh", "U=https://h/AEWS\ncurl \"$U/job?filter=colour==$c\"\ncurl $U/event/$a",
        "fails /AEWS/job?filter=colour==$c|unknown /AEWS/event/$a")]
    [InlineData("py", "base = 'https://h/AEWS/'\nget(base + 'job-run-info/' + j)\nget(f'{base}/nothing')",
        "works /AEWS/job-run-info/${j}|fails /AEWS/nothing")]
    [InlineData("py", "URL = 'https://h/AEWS'", "unknown /AEWS")]
    [InlineData("py", "post('https://h/AEWS/command/run', json={'command': 'sendevent -E KILLJOB -J a'})",
        "fails sendevent -E KILLJOB -J a|works /AEWS/command/run")]
    [InlineData("ps1", "Invoke-RestMethod https://h:8443/wcc/rest/job", "fails /wcc/rest/job")]
    public void A_route_is_judged_by_the_console_s_table(string type, string script, string expected) =>
        Assert.Equal(expected, Uses(type, script));

    [Fact]
    public async Task Odd_files_are_read_or_named_and_nothing_is_run()
    {
        var marker = Path.Combine(_harness.Folder, "ran");
        File.WriteAllText(PathOf("wide.sh"), $"touch {marker}\r\n\r\nautorep -J a\r\n", Encoding.Unicode);
        File.WriteAllBytes(PathOf("latin.sh"), Encoding.Latin1.GetBytes("# é\rautorep -J b"));
        File.WriteAllBytes(PathOf("program"), [0x7F, 0x45, 0, 1, 2, 3, .. "autorep -J c"u8]);
        using (var huge = File.Create(PathOf("huge"))) huge.SetLength(33 << 20);
        File.CreateSymbolicLink(PathOf("broken"), "nowhere");
        File.CreateSymbolicLink(PathOf("circle"), "circle");
        File.CreateSymbolicLink(PathOf("again.sh"), "wide.sh");
        Directory.CreateSymbolicLink(PathOf("up"), ".");
        using (var mkfifo = Process.Start("mkfifo", [PathOf("pipe")])) await mkfifo.WaitForExitAsync();

        var report = Report();
        Assert.Equal(["latin.sh 2", "wide.sh 3"], Each(report["uses"], use => $"{NameOf(use)} {use["line"]}"));
        Assert.Equal(["broken", "circle", "huge", "pipe", "program", "up"], Each(report["not_read"], NameOf).Order());
        Assert.False(File.Exists(marker));
        Assert.Contains("there is no folder", Run("--scripts", PathOf("none")).Stderr, StringComparison.Ordinal);

        static string NameOf(JsonNode item) => Path.GetFileName($"{item["file"]}");

        string PathOf(string name) => Path.Combine(_harness.Folder, name);
    }

    [Fact]
    public void No_jumble_of_syntax_makes_it_fail()
    {
        string[] types = ["sh", "py", "pl", "php", "java", "ps1", "bat", "sql", "txt", "vb"];
        var pieces = ("autorep~-J~ ~ ~\"~'~`~$(~)~\\~\n~select ~ from ~ujo_job~/AEWS~/job~?filter=~==~{~}~qx{~<<~#~/*~*/"
            + "~,~+~.~$x~=~%~sendevent~-E~jil~|~\"\"\"~(~;~-pw~-").Split('~');
        var random = new Random(1);
        for (var file = 0; file < 500; file++)
            _harness.File(string.Concat(random.GetItems(pieces, random.Next(1, 60))), $"{file}.{types[file % types.Length]}");

        Assert.Equal(500, (int)Report()["files_read"]!);
    }

    [Fact]
    public void The_text_and_the_page_give_each_place_and_reason_and_jobs_are_listed_once()
    {
        var script = _harness.File("\nautorep -J '<img>' -Z", "a.sh");
        var jil = _harness.File(CommandHarness.Job("sap", "command: auto_r3 -j X"));

        var text = Run(jil, "--scripts", _harness.Folder, "--format", "text").Succeeded();
        Assert.Contains($"{script}:2: fails: command autorep -J <img> -Z -- there is no option '-Z'", text.Split('\n'));
        Assert.Single(text.Split('\n'), line => line.Split(" -- ")[0] == $"{jil}:4: fails: command auto_r3 -j X (job sap)");
        foreach (var page in (string[])[Run("--scripts", _harness.Folder).Succeeded(), Run(jil, "--scripts", script).Succeeded()])
        {
            Assert.Contains($"{script}:2", page, StringComparison.Ordinal);
            Assert.Contains("autorep -J &lt;img&gt; -Z", page, StringComparison.Ordinal);
        }
    }

    private static IEnumerable<string> Each(JsonNode? list, Func<JsonNode, string> text) =>
        list!.AsArray().Select(item => text(item!));

    private CommandResult Run(params string[] arguments) => _harness.Run(AssessTests.Create, arguments);

    private JsonNode Report() => JsonNode.Parse(Run("--scripts", _harness.Folder, "--format", "json").Succeeded())!["scripts"]!;

    private string Uses(string type, string script)
    {
        _harness.File(script, $"script.{type}");
        return string.Join('|', Each(Report()["uses"], use => $"{use["verdict"]} {use["text"]}"));
    }
}
