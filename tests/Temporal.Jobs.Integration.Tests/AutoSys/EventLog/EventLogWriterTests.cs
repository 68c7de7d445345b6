using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Cli.AutoSys.EventLog;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.EventLog;

/// <summary>The tests share a database. Each has a home of its own, whose log begins at the history's end.</summary>
public sealed class EventLogWriterTests(InstanceFixture fixture) : IClassFixture<InstanceFixture>, IAsyncLifetime
{
    private readonly InstanceHome _home = new(Directory.CreateTempSubdirectory("tjobs-log-").FullName, "ACE");

    private string Out => Path.Combine(_home.AutoUserFolder, "out");
    private string Log => Path.Combine(Out, "event_demon.ACE");
    private string Cursor => Path.Combine(_home.Folder, "event_demon.position");

    public async Task InitializeAsync()
    {
        _home.Create();
        await fixture.Live.Ledger.ChangeAsync(change => change.ChangeSettings(new()));
        await CommentAsync("before the first log");
        fixture.Seed("delete from pending_alarm");
        RestartAndCatchUp();
    }

    public Task DisposeAsync()
    {
        Directory.Delete(_home.Folder, recursive: true);
        return Task.CompletedTask;
    }

    [Fact]
    public async Task Two_schedulers_and_a_restart_write_each_event_once_and_in_order()
    {
        string[] texts = [.. Enumerable.Range(0, 1200).Select(number => $"{number}")];
        await CommentAsync(texts);

        await Task.WhenAll(Task.Run(() => RestartAndCatchUp()), Task.Run(() => RestartAndCatchUp()));
        RestartAndCatchUp();

        Assert.Equal(texts, Texts(Log));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    [InlineData(int.MaxValue)]
    public async Task After_a_crash_only_the_missing_part_of_a_batch_is_written(int written)
    {
        await CommentAsync("first");
        RestartAndCatchUp();
        var before = await File.ReadAllTextAsync(Log);
        await CommentAsync("second", "third");
        RestartAndCatchUp();
        var whole = await File.ReadAllTextAsync(Log);
        var batch = whole[before.Length..];

        (EventLogCursor.Read(Cursor)! with { Pending = batch, Offset = before.Length }).Write(Cursor);
        await File.WriteAllTextAsync(Log, before + batch[..Math.Min(written, batch.Length)]);
        RestartAndCatchUp();

        Assert.Equal(whole, await File.ReadAllTextAsync(Log));
    }

    [Fact]
    public async Task A_file_of_an_earlier_day_is_rolled_and_only_old_rolled_files_are_purged()
    {
        await CommentAsync("old");
        RestartAndCatchUp();
        File.SetLastWriteTimeUtc(Log, new(2020, 1, 2, 23, 59, 0));
        await CommentAsync("new");

        RestartAndCatchUp(new() { PurgeDays = null });
        Assert.Equal(["old"], Texts($"{Log}.01022020"));
        Assert.Equal(["new"], Texts(Log));

        File.Copy($"{Log}.01022020", $"{Log}.kept");
        RestartAndCatchUp();
        Assert.Equal([Log, $"{Log}.kept"], Directory.GetFiles(Out).Order());
    }

    [Fact]
    public async Task A_file_that_was_begun_yesterday_is_rolled_though_its_last_write_came_after_midnight()
    {
        await CommentAsync("old");
        RestartAndCatchUp();
        (EventLogCursor.Read(Cursor)! with { BegunAt = Instant.FromUtc(2020, 1, 2, 0, 0) }).Write(Cursor);

        RestartAndCatchUp();

        Assert.Equal(["old"], Texts($"{Log}.01022020"));
        Assert.Empty(Texts(Log));
    }

    [Fact]
    public async Task Rolling_by_size_overwrites_nothing()
    {
        foreach (var text in (string[])["a", "b", "c"])
        {
            await CommentAsync(text);
            RestartAndCatchUp(new() { MaxBytes = 10 });
        }

        Assert.Equal(["a", "b", "c"], Directory.GetFiles(Out).SelectMany(Texts).Order());
        Assert.Equal(3, Directory.GetFiles(Out).Length);
    }

    [Fact]
    public async Task A_link_in_the_logs_place_is_moved_aside_with_an_alarm_and_never_followed()
    {
        var other = Path.Combine(_home.Folder, "other");
        await File.WriteAllTextAsync(other, "");
        File.Delete(Log);
        File.CreateSymbolicLink(Log, other);
        await CommentAsync("mine");

        RestartAndCatchUp();

        Assert.Equal(["mine"], Texts(Log));
        Assert.Empty(await File.ReadAllTextAsync(other));
        Assert.Equal(1, fixture.Live.Count("pending_alarm where line->>'text' like '%was a link%'"));
    }

    [Fact]
    public async Task Events_that_follow_a_restore_are_written_though_their_positions_were_used_before()
    {
        await CommentAsync("kept", "lost");
        RestartAndCatchUp();
        fixture.Seed("delete from event where text = 'lost'; update instance set last_position = last_position - 1");
        await CommentAsync("again", "later");

        RestartAndCatchUp();

        Assert.Equal(["kept", "lost", "again", "later"], Texts(Log));
    }

    [Fact]
    public async Task Events_that_were_archived_first_and_a_damaged_cursor_each_raise_one_alarm()
    {
        await CommentAsync("gone", "gone too");
        new Archive(fixture.Live.Database, 5000, 60).Events(0, null);
        RestartAndCatchUp();
        RestartAndCatchUp();
        await File.WriteAllTextAsync(Cursor, "{}");
        RestartAndCatchUp();
        await CommentAsync("next");
        RestartAndCatchUp();

        Assert.Equal(["next"], Texts(Log));
        Assert.Collection(
            fixture.Rows($"select line->>'text' from {fixture.Live.Database.Schema}.pending_alarm order by id"),
            text => Assert.Contains("removed 2 events", text, StringComparison.Ordinal),
            text => Assert.Contains("was damaged", text, StringComparison.Ordinal));
    }

    private static IEnumerable<string> Texts(string file) =>
        Regex.Matches(File.ReadAllText(file), "<(.*)>\n").Select(match => match.Groups[1].Value);

    private Task CommentAsync(params string[] texts) => fixture.Live.Ledger.ChangeAsync(change =>
        change.Processor.Estate.Events.AddRange(
            texts.Select(text => new LedgerEvent(EventKind.Comment, change.Row.Now) { Text = text })));

    private void RestartAndCatchUp(EventLogSettings? settings = null) => fixture.Live.Database.Use(sql =>
    {
        var writer = new EventLogWriter(_home, settings ?? new());
        writer.Begin(sql);
        Assert.True(SpinWait.SpinUntil(() => writer.Write(sql), Eventually.Limit));
        return true;
    });
}
