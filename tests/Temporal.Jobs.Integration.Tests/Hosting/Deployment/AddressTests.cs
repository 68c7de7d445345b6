using Npgsql;
using Serilog.Core;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Hosting.Lifecycle;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Integration.Tests.Trust;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.Hosting.Deployment;

public sealed class AddressTests
{
    [Theory]
    [InlineData("host=db password=secret", "db:5432/", "secret")]
    [InlineData(" host = db\n\tport=7 dbname='a b' password = 'it\\'s \\\\ x=y' ", "db:7/a b", "it's \\ x=y")]
    [InlineData("host=db password=a;port=1", "db:5432/", "a;port=1")]
    [InlineData("password=a;b host=db", "db:5432/", "a;b")]
    [InlineData("host=db;port=7; password=a b=c", "db:7/", "a b=c")]
    [InlineData("Host=db:7;Password='a;b'", "db:7/", "a;b")]
    [InlineData("host=a,::1 port=1,2 dbname=d", "a:1,[::1]:2/d", null)]
    [InlineData("host=a,b port=7 password=''", "a:7,b:7/", null)]
    [InlineData("host=db hostaddr=127.0.0.1", "127.0.0.1:5432/", null)]
    [InlineData("host=/run/postgresql", "/run/postgresql:5432/", null)]
    [InlineData("postgresql://u:p@s?s@[::1]/d%2F", "::1:5432/d/", "p@s?s")]
    [InlineData("postgres://a:1,b/d?password=x%26y&ssl=true&Maximum%20Pool%20Size=3", "a:1,b:5432/d", "x&y")]
    [InlineData("postgresql://db?user=me@corp&port=7", "db:7/", null)]
    [InlineData("postgresql://%2Frun%2Fpostgresql/d", "/run/postgresql:5432/d", null)]
    public void Each_form_is_read_and_means_the_same_as_the_url_for_psql(string text, string place, string? password)
    {
        foreach (var form in (string[])[text, DatabaseUrl.From(text)])
        {
            using var database = Database.Open(form, "ACE");
            Assert.Equal((place, password), (database.Address, ConnectionText.Parse(form).Password));
        }
    }

    [Theory]
    [InlineData("host=db password=hunter two=x", "what follows password")]
    [InlineData("host=db password=x hunter", "what follows password")]
    [InlineData("host=db password='hunter", "no closing quote")]
    [InlineData("host= password=hunter", "its host")]
    [InlineData("host=db port= password=hunter", "its port")]
    [InlineData("host=db user= password=hunter", "its Username runs on")]
    [InlineData("host=db pasword=hunter", "pasword is not a connection parameter")]
    [InlineData("host=db,password=hunter", "its host")]
    [InlineData("host=db sslmode=hunter", "its sslmode")]
    [InlineData("host=db sslcrl=hunter", "sslcrl is not supported")]
    [InlineData("host=db sslrootcert=system sslmode=require", "needs sslmode=verify-full")]
    [InlineData("host=a,b port=1,2,3", "differ in length")]
    [InlineData("dbname=postgresql://u:hunter@db", "its Database runs on")]
    [InlineData("Host=db Password=hunter", "its host")]
    [InlineData("Host=db;Database=d Password=hunter", "its Database runs on")]
    [InlineData("Host=db;Password=a;hunter=2", "neither")]
    [InlineData("jdbc:postgresql://u:hunter@db/d?a=b", "neither")]
    [InlineData("postgresql://u:hunter", "its port")]
    [InlineData("postgresql://u:1/hunter@db/d", "%2F")]
    [InlineData("postgresql://u:a@b/hunter@db/d", "%2F")]
    [InlineData("postgresql://u:1?hunter=a/b@db/d", "no known keyword")]
    [InlineData("postgresql://db/d&password=hunter", "its Database runs on")]
    [InlineData("postgresql://db/d?password=a&hunter=b", "what follows password")]
    [InlineData("postgresql://db/d?sslmode=require?password=hunter", "its sslmode")]
    public void A_mistake_is_named_and_no_part_of_a_password_is_shown(string text, string cause)
    {
        var whole = Assert.Throws<StoreException>(() => Database.Open(text, "ACE")).ToString();

        Assert.Contains(cause, whole);
        Assert.DoesNotContain("hunter", whole);
        Assert.DoesNotContain("two", whole);
    }

    [Fact]
    public Task No_mutation_crashes_the_reader_of_keywords() => Mutations.TryAsync(
        "host=a,::1 port=1,2 password='a\\' b' keepalives_idle=5 sslrootcert=system target_session_attrs=primary",
        text => Assert.True(Record.Exception(() => Database.Open(text, "ACE").Dispose()) is null or StoreException));

    [Fact]
    public async Task An_address_in_the_wrong_place_is_not_repeated()
    {
        await using var tjobs = new TestInstance();

        Assert.DoesNotContain("hunter", (await tjobs.RunAsync("autotrack", "-D", "host=a", "password=hunter")).FailedInOneLine());
        Assert.DoesNotContain("hunter", (await tjobs.RunAsync("autotrack", "-S", "postgres://u:hunter@a")).FailedInOneLine());
    }

    [Theory]
    [InlineData("keepalives=1 keepalives_interval=5 keepalives_count=3 tcp_user_timeout=9 gssencmode=prefer")]
    [InlineData("keepalives=0 keepalives_idle=5 gssencmode=disable connect_timeout=9999 client_encoding=LATIN1")]
    [InlineData("target_session_attrs=read-write sslcompression=0 sslsni=1 replication=false fallback_application_name=a")]
    [InlineData("target_session_attrs=prefer-standby sslmode=allow channel_binding=prefer options=-cwork_mem=9MB")]
    [InlineData("host=127.0.0.1,localhost target_session_attrs=primary")]
    public async Task Parameters_work_in_both_forms_and_psql_takes_the_url(string parameters)
    {
        await using var shell = new TestInstance();
        var server = new NpgsqlConnectionStringBuilder((await TestPostgres.NewDatabaseAsync()).ConnectionString);
        var keywords = $"{Keywords(server)} {parameters}";
        shell.Variables["URL"] = DatabaseUrl.From(keywords);

        foreach (var form in (string[])[keywords, shell.Variables["URL"]!])
        {
            using var database = Database.Open(form, "ACE");
            Assert.Equal(1, database.Use(sql => sql.Single("select length($1)", row => row.GetInt32(0), "é")));
            using var apart = database.ConnectUnpooled(_ => { });
            Assert.Equal(server.Database, new Sql(apart).Single("select current_database()::text", row => row.GetString(0)));
        }
        Assert.Equal("1\n", (await shell.ShellAsync("""psql -XAt "$URL" -c 'select 1'""")).Succeeded());
    }

    [Theory]
    [InlineData("target_session_attrs=standby", "is not a standby", true)]
    [InlineData("target_session_attrs=read-write options=-cdefault_transaction_read_only=on", "is read-only", true)]
    [InlineData("require_auth=md5,password", "not allowed", false)]
    public async Task A_single_host_of_the_wrong_kind_is_refused(string parameters, string cause, bool mayPass)
    {
        var server = new NpgsqlConnectionStringBuilder((await TestPostgres.NewDatabaseAsync()).ConnectionString);
        using var database = Database.Open($"{Keywords(server)} {parameters}", "ACE");

        var refusal = Assert.Throws<StoreException>(database.Connect);

        Assert.Contains(cause, refusal.Message);
        Assert.Equal(mayPass, DatabaseFailures.IsTransient(refusal));
    }

    [Fact]
    public async Task System_roots_a_service_file_and_hostaddr_verify_the_server_by_its_name()
    {
        await using var tjobs = new TestInstance();
        using var home = new ThrowawayHome("TLS");
        await (await EmbeddedPostgres.StartAsync(home.Home, durable: false, Logger.None, default)).DisposeAsync();
        var data = Path.Combine(home.Home.PostgresFolder, "data");
        Certificates.WriteTo(data);
        Certificates.WriteTo(tjobs.Folder);
        File.AppendAllText($"{data}/postgresql.auto.conf", "ssl = on\nssl_max_protocol_version = 'TLSv1.2'\n");
        await using var server = await EmbeddedPostgres.StartAsync(home.Home, durable: false, Logger.None, default);
        tjobs.Variables["PGSERVICEFILE"] = tjobs.WriteFile(
            "services", $"[other]\nport=1\n[jobs]\n{Keywords(new(server.Database().ConnectionString)).Replace(' ', '\n')}");
        tjobs.Variables["PGSSLROOTCERT"] = $"{tjobs.Folder}/ca.crt";

        Assert.Contains("certificate", (await KeysAsync("")).FailedInOneLine());
        tjobs.Variables["SSL_CERT_FILE"] = $"{data}/ca.crt";
        (await KeysAsync("require_auth=scram-sha-256")).Succeeded();
        Assert.Contains("certificate", (await KeysAsync("host=localhost hostaddr=127.0.0.1")).FailedInOneLine());
        Assert.Contains("protocol version", (await KeysAsync("ssl_min_protocol_version=TLSv1.3")).FailedInOneLine());

        Task<CommandResult> KeysAsync(string parameters)
        {
            tjobs.Variables["TJOBS_DATABASE"] = $"service=jobs sslrootcert=system {parameters}";
            return tjobs.RunAsync("keys");
        }
    }

    private static string Keywords(NpgsqlConnectionStringBuilder server) =>
        $"host={server.Host} port={server.Port} user={server.Username} password={server.Password} dbname={server.Database}";
}
