using Npgsql;
using Serilog.Core;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Embedded;

public sealed class EmbeddedPostgresTests
{
    [Fact]
    public async Task A_home_with_a_long_awkward_path_under_a_closed_folder_keeps_its_data_and_url()
    {
        using var closed = new ThrowawayHome("ACE");
        var home = new InstanceHome(Path.Combine(closed.Home.Folder, "it's $a \"long\" name", new string('x', 200)), "ACE");

        string url;
        await using (var first = await EmbeddedPostgres.StartAsync(home, durable: false, Logger.None, default))
        {
            url = first.Url();
            await first.Database().ScalarAsync("create table kept as select 42 as answer");
        }

        await using var second = await EmbeddedPostgres.StartAsync(home, durable: true, Logger.None, default);
        Assert.Equal(url, second.Url());
        Assert.Equal(42, await second.Database().ScalarAsync("select answer from kept"));
        Assert.Equal("on", await second.Database().ScalarAsync("show fsync"));
        Assert.Equal(InstanceHome.OwnerOnly, File.GetUnixFileMode(closed.Home.Folder));
        Assert.Equal(InstanceHome.OwnerOnly, File.GetUnixFileMode(home.Folder));
    }

    [Fact]
    public async Task The_server_listens_on_loopback_only_and_refuses_a_wrong_password()
    {
        var database = await TestPostgres.NewDatabaseAsync();

        Assert.Equal("127.0.0.1", await database.ScalarAsync("show listen_addresses"));
        Assert.Equal("", await database.ScalarAsync("show unix_socket_directories"));
        var stranger = database with { ConnectionString = $"{database.ConnectionString};Password=wrong" };
        var refusal = await Assert.ThrowsAsync<PostgresException>(() => stranger.ScalarAsync("select 1"));
        Assert.Equal(PostgresErrorCodes.InvalidPassword, refusal.SqlState);
    }

    [Fact]
    public async Task Programs_that_cannot_be_installed_are_named_with_the_command_that_installs_them()
    {
        await using var tjobs = new TestInstance();
        await tjobs.StandInForAsync("apt-get", "exit 100");
        await tjobs.StandInForAsync("sudo", "exit 1");
        var data = Directory.CreateDirectory(Path.Combine(tjobs.Home.PostgresFolder, "data"));
        File.WriteAllText(Path.Combine(data.FullName, "PG_VERSION"), "99\n");

        var result = await tjobs.RunAsync("up");

        Assert.Equal(1, result.ExitCode);
        Assert.Matches("tjobs up: this instance's data needs PostgreSQL 99, .* install -y postgresql-99", result.Stderr);
    }

    [Fact]
    public async Task A_data_folder_gets_the_programs_of_its_own_major_version()
    {
        await using var instance = new TestInstance();
        (await instance.ShellAsync("""
            for version in 17 14; do
              mkdir $version; printf '#!/bin/sh\necho "postgres (PostgreSQL) %s.2"\n' $version > $version/postgres
              touch $version/initdb; chmod +x $version/*
            done
            """)).Succeeded();
        string[] folders = [instance.Folder, Path.Combine(instance.Folder, "17"), Path.Combine(instance.Folder, "14")];

        Assert.Equal(folders[1], await PostgresPrograms.FindAsync(folders, null));
        Assert.Equal(folders[2], await PostgresPrograms.FindAsync(folders, "14"));
        Assert.Null(await PostgresPrograms.FindAsync(folders, "1"));
    }
}
