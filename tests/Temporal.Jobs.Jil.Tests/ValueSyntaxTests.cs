using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public class ValueSyntaxTests
{
    private static string Pairs(string lines) => Accepted("update_job: a\n" + lines).Show();

    [Theory]
    [InlineData("""psql -c "select 2::int" && echo "owner: me" | tee /tmp/b""")]
    [InlineData("echo 'x machine: m2' > /tmp/b 2>&1")]
    [InlineData("echo `date +' group: %H'`")]
    [InlineData("curl https://example.com:8443/a?b=c#d")]
    [InlineData("echo note: done")]
    [InlineData("echo success: yes")]
    [InlineData("echo delete_job: b | jil")]
    [InlineData("rm /tmp/work/*")]
    [InlineData("du -s /*")]
    [InlineData("ls /*/log/*/")]
    [InlineData("\"/bin/ls\" /*")]
    [InlineData("sql select /*+ full */ 1")]
    [InlineData("echo a   b\tc # for the shell")]
    [InlineData("echo it's")]
    [InlineData("""echo \"a""")]
    [InlineData("""echo 'a"b'""")]
    [InlineData("""echo "a \" owner: b" c""")]
    [InlineData("\"/opt/my app/run\" \"an argument\"")]
    [InlineData("\"$A\"\"$B\"")]
    [InlineData("copy \"C:\\in\\\" \"D:\\out\"")]
    [InlineData(@"\\host\share\new\run.exe %DAY% $$(DAY)")]
    public void A_command_is_kept_as_written(string command) =>
        Assert.Equal($"command={command}|machine=m1", Pairs($"command: {command}\nmachine: m1\n\n/* next */\n"));

    [Theory]
    [InlineData("command: \"sleep 5\"", "command=sleep 5")]
    [InlineData(@"command: E\:\temp\new.bat", @"command=E:\temp\new.bat")]
    [InlineData("std_out_file: \"C:\\logs\\\" std_err_file: \"e\"", @"std_out_file=C:\logs\|std_err_file=e")]
    [InlineData("std_out_file: \">>/l/$JOB.`date +%H:%M`.out\"", "std_out_file=>>/l/$JOB.`date +%H:%M`.out")]
    [InlineData("description: \" padded \"", "description= padded ")]
    [InlineData("description: \"the \"big\" one\"", "description=\"the \"big\" one\"")]
    [InlineData("description: \"say \\\"hi\\\"\"", "description=say \\\"hi\\\"")]
    [InlineData("description: a 5\" disk", "description=a 5\" disk")]
    [InlineData("description: \u201Cstatus: fine\u201D", "description=status: fine")]
    [InlineData("start_times: \u201C10:00\u201D", "start_times=10:00")]
    [InlineData(@"start_times: 10\:00, 11:30", "start_times=10:00, 11:30")]
    [InlineData("timezone: \"IST-5:30\"", "timezone=IST-5:30")]
    [InlineData("description: json\"a\\u0022 \\n\"", "description=a\" \n")]
    public void Quotes_go_only_around_a_whole_value_and_only_a_colon_has_an_escape(string line, string pairs) =>
        Assert.Equal(pairs, Pairs(line));

    [Theory]
    [InlineData("n_retrys: 3 # why", "n_retrys=3")]
    [InlineData("n_retrys: 3# why", "n_retrys=3")]
    [InlineData("auto_hold: y #owner: bob", "auto_hold=y")]
    [InlineData("permission: # none", "permission=")]
    [InlineData("n_retrys: 3 /* a\nowner: bob\n*/\npriority: 1", "n_retrys=3|priority=1")]
    [InlineData("n_retrys: 3 /* why */ priority: 1", "n_retrys=3|priority=1")]
    [InlineData("command: run.sh /* nightly */", "command=run.sh")]
    [InlineData("command: run.sh /* it's \"new */ machine: m1", "command=run.sh|machine=m1")]
    [InlineData("description: \"a /* b */ #c\" /* d\ne */", "description=a /* b */ #c")]
    [InlineData("description: ticket #12", "description=ticket #12")]
    [InlineData("description: all of /* is kept\nowner: bob /* x */", "description=all of /* is kept|owner=bob")]
    [InlineData("watch_file: /*/in/*.csv", "watch_file=/*/in/*.csv")]
    [InlineData("std_out_file: \"/tmp/a\" # log", "std_out_file=/tmp/a")]
    [InlineData("box_name: #pay#1 # the box", "box_name=#pay#1")]
    [InlineData("  #owner: bob\n\t# it's \"old\n/* a */ /** b **/ priority: 1", "priority=1")]
    public void Comments_are_dropped_and_what_only_looks_like_one_is_kept(string lines, string pairs) =>
        Assert.Equal(pairs, Pairs(lines));

    [Theory]
    [InlineData("machine: m1 n_retrys:2\tcommand: sleep 5 owner: bob", "machine=m1|n_retrys=2|command=sleep 5|owner=bob")]
    [InlineData("permission:\ndescription: kept", "permission=|description=kept")]
    [InlineData("permission: description: kept", "permission=|description=kept")]
    [InlineData("description: Bob's job owner: bob", "description=Bob's job|owner=bob")]
    [InlineData("notification_msg: \"a status: b\"", "notification_msg=a status: b")]
    [InlineData("chk_files: C: 100 D: 120", "chk_files=C: 100 D: 120")]
    [InlineData("MACHINE : m1\nN_Retrys:\u00A02\u00A0", "machine=m1|n_retrys=2")]
    [InlineData("envvars: A=1\nenvvars: B=2", "envvars=A=1|envvars=B=2")]
    public void Only_a_known_name_and_a_colon_start_a_pair(string lines, string pairs) => Assert.Equal(pairs, Pairs(lines));

    [Theory]
    [InlineData("start_times: \"10:00,\n   11:00\"\nowner: bob", "start_times=10:00, 11:00|owner=bob")]
    [InlineData("start_times: \"10:00,\n11:00,\n12:00\" owner: bob", "start_times=10:00, 11:00, 12:00|owner=bob")]
    [InlineData("start_mins: 0,\n# not 15\n30", "start_mins=0, 30")]
    [InlineData("condition:\n s(a) & /* b */\n\n s(c)\n OR s(d)\nexit\n", "condition=s(a) & s(c) OR s(d)")]
    [InlineData("condition: s(a)\u00A0&\u00A0s(b)", "condition=s(a) & s(b)")]
    [InlineData("machine: m1,\n m2", "machine=m1, m2")]
    public void A_list_or_a_condition_goes_on_over_lines(string lines, string pairs) => Assert.Equal(pairs, Pairs(lines));
}
