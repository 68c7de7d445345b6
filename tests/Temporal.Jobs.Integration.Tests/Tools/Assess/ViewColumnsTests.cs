using System.Text.RegularExpressions;
using Temporal.Jobs.Cli.Tools.Assess.Scripts;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Tools.Assess;

public sealed class ViewColumnsTests(InstanceFixture fixture) : IClassFixture<InstanceFixture>
{
    [Theory]
    [InlineData("not like")]
    [InlineData("like")]
    public void The_list_that_assess_judges_by_is_the_real_views_with_and_without_their_prefix(string prefixed)
    {
        var views = fixture.Rows($"""
            select regexp_replace(table_name, '^ujo_', '') || ': '
                || string_agg(column_name, ' ' order by column_name collate "C")
            from information_schema.columns where table_schema = '{fixture.Views}' and table_name {prefixed} 'ujo\_%'
            group by table_name order by table_name collate "C"
            """);
        var real = string.Join('\n', views.Select(
            view => string.Join("\n  ", Regex.Matches(view, @"\S.{0,117}(?= |$)").Select(line => line.Value))));
        Assert.True(real == ViewColumns.Views, $"Put this into ViewColumns.Views:\n{real}\n");
        Assert.Equal(ViewColumns.Functions, fixture.Row($"""
            select string_agg(distinct regexp_replace(proname, '^ujo_', ''), ' ') from pg_proc
            where pronamespace = '{fixture.Views}'::regnamespace and proname {prefixed} 'ujo\_%'
              and proargtypes[0] not in (select reltype from pg_class)
            """));
        Assert.Equal(ViewColumns.QualifiedColumns, fixture.Row($"""
            select string_agg(distinct regexp_replace(relname, '^ujo_', '') || '.' || proname, ' ')
            from pg_proc join pg_class on reltype = proargtypes[0] where pronamespace = '{fixture.Views}'::regnamespace
            """));
    }
}
